import type { Database } from '@trunkline/database';
import { AaiError } from '../errors';
import type { Dependency, Direction, Standing } from './dependencies';

export interface Visit extends Standing {
  id: number;
}

export interface Hop {
  from: number;
  to: number;
  direction: Direction;
  label: string;
}

const MAX_VISITS = 200_000;

// Each direction is read only where a dependency asks for it, which keeps the many edges of a tenant out of a walk.
const NEIGHBOURS = `
  SELECT w.visit, w.direction, n.label, n.id::float8, n.type
  FROM json_to_recordset($1) w (visit integer, id bigint, direction text, labels text[], types text[]), LATERAL (
    SELECT c.id, c.type, '' AS label FROM aai.node c
    WHERE w.direction = 'child' AND c.parent_id = w.id AND c.type || '' = ANY (w.types)
    UNION ALL SELECT p.id, p.type, '' FROM aai.node p
    WHERE w.direction = 'parent' AND p.id = (SELECT parent_id FROM aai.node WHERE id = w.id)
    UNION ALL SELECT to_id, (SELECT type FROM aai.node WHERE id = to_id), label FROM aai.edge
    WHERE w.direction = 'outgoing' AND from_id = w.id AND label = ANY (w.labels)
    UNION ALL SELECT from_id, (SELECT type FROM aai.node WHERE id = from_id), label FROM aai.edge
    WHERE w.direction = 'incoming' AND to_id = w.id AND label = ANY (w.labels)
    OFFSET 0) n
  WHERE n.type = ANY (w.types) LIMIT ${5 * MAX_VISITS}`;

const keyOf = ({ type, role }: Standing): string => `${type} ${role}`;

/** Follows a set of dependencies through the stored graph, with one query for each level. */
export class DependencyWalk {
  private readonly byStanding: Map<string, Dependency[]>;
  private readonly wanted = new Map<string, { direction: Direction; labels: string[]; types: string[] }[]>();

  constructor(
    private readonly database: Database,
    dependencies: Dependency[],
  ) {
    this.byStanding = Map.groupBy(dependencies, ({ from }) => keyOf(from));
    for (const [key, group] of this.byStanding) {
      const wanted = [...Map.groupBy(group, ({ direction }) => direction)].map(([direction, each]) => ({
        direction,
        labels: [...new Set(each.map(({ label }) => label))],
        types: [...new Set(each.map(({ to }) => to.type))],
      }));
      this.wanted.set(key, wanted);
    }
  }

  async from(starts: Visit[]): Promise<{ visits: Visit[]; hops: Hop[] }> {
    const visits = new Map(starts.map((visit) => [`${visit.id} ${visit.role}`, visit]));
    const hops: Hop[] = [];
    for (let level = starts; level.length > 0;) {
      const next: Visit[] = [];
      for (const { visit, direction, label, id, type } of await this.neighboursOf(level)) {
        const origin = level[visit] as Visit;
        for (const dependency of this.byStanding.get(keyOf(origin)) ?? []) {
          const { to } = dependency;
          if (dependency.direction !== direction || dependency.label !== label || to.type !== type) continue;
          hops.push({ from: origin.id, to: id, direction, label });
          if (visits.has(`${id} ${to.role}`)) continue;
          visits.set(`${id} ${to.role}`, { ...to, id });
          next.push({ ...to, id });
        }
      }
      if (visits.size > MAX_VISITS)
        throw new AaiError(3303, `over ${MAX_VISITS} nodes are involved; start from a narrower one`);
      level = next;
    }
    return { visits: [...visits.values()], hops };
  }

  private neighboursOf(
    level: Visit[],
  ): Promise<{ visit: number; direction: Direction; label: string; id: number; type: string }[]> {
    const wanted = level.flatMap((origin, visit) =>
      (this.wanted.get(keyOf(origin)) ?? []).map((each) => ({ visit, id: origin.id, ...each })),
    );
    return this.database.scan(NEIGHBOURS, [JSON.stringify(wanted)]);
  }
}
