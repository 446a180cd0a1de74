import type { DatabaseSchema } from '@trunkline/runtime';
import { Subscription } from './hub/subscription.entity';

export const nbiSchema: DatabaseSchema = {
  name: 'nbi',
  entities: [Subscription],
  migrations: [
    {
      name: 'Orders1797724800000',
      sql: `
        CREATE TABLE nbi.service_order (
          id text PRIMARY KEY,
          position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
          state text NOT NULL,
          external_id text,
          description text,
          placed_at timestamptz NOT NULL,
          document json NOT NULL
        );
        CREATE INDEX order_state ON nbi.service_order (state, position);
        CREATE INDEX order_external_id ON nbi.service_order (external_id) WHERE external_id IS NOT NULL;
        CREATE INDEX order_placed ON nbi.service_order (placed_at);

        CREATE TABLE nbi.subscription (
          id text PRIMARY KEY,
          callback text NOT NULL,
          password text,
          query text NOT NULL,
          terms jsonb NOT NULL,
          digest text NOT NULL CONSTRAINT subscription_once UNIQUE,
          created_at timestamptz NOT NULL DEFAULT now()
        );`,
    },
  ],
};
