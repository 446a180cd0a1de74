import type { DatabaseSchema } from '@trunkline/runtime';

/** Where an app keeps its runs. pg-boss keeps, and migrates, the queue beside it in `<app>_jobs`. */
export function runsSchema(app: string): DatabaseSchema {
  const name = `${app}_runs`;
  return {
    name,
    migrations: [
      {
        name: 'Runs1797724800000',
        sql: `
          CREATE TABLE ${name}.run (
            id text PRIMARY KEY,
            input json NOT NULL,
            request_id text,
            status text NOT NULL DEFAULT 'queued' CHECK (status IN ('queued', 'running', 'waiting', 'finished')),
            job_id uuid,
            epoch integer NOT NULL DEFAULT 0,
            signals jsonb NOT NULL DEFAULT '[]'
          );
          CREATE TABLE ${name}.step (run_id text, id text, record json NOT NULL, PRIMARY KEY (run_id, id));
          CREATE FUNCTION ${name}.taken_over() RETURNS void LANGUAGE plpgsql AS $$
            BEGIN RAISE 'the run was taken over' USING ERRCODE = 'TL001'; END $$;`,
      },
    ],
  };
}
