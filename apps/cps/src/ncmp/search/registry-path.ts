import { type CpsPath, isNumeral, parsePath } from '@trunkline/cps-path';
import { own } from '@trunkline/runtime';
import { timeOf } from '../handles/handle';

// Handles are rows of a table. A CPS path sees them as the model dmi-registry has them.

export type Audience = 'public' | 'inventory';
type Step = CpsPath['steps'][number];

interface RegistryNode {
  /** The SQL of each leaf. */
  leaves: Record<string, string>;
  /** Makes a condition on the node one on the handle. */
  within?: (condition: string) => string;
  isPrivate?: boolean;
}

const HANDLE = 'dmi-registry/cm-handles';
const propertiesIn = (column: string): RegistryNode => ({
  leaves: { name: 'key', value: 'value' },
  within: (condition) => `EXISTS (SELECT FROM jsonb_each_text(${column}) WHERE ${condition})`,
});

const NODES: Record<string, RegistryNode> = {
  'dmi-registry': { leaves: {} },
  [HANDLE]: {
    leaves: {
      id: 'id',
      'alternate-id': 'alternate_id',
      'module-set-tag': 'tag',
      'data-producer-identifier': 'data_producer',
      'cm-handle-state': 'state',
      'dmi-service-name': 'CASE WHEN data_dmi = model_dmi THEN data_dmi END',
      'dmi-data-service-name': 'data_dmi',
      'dmi-model-service-name': 'model_dmi',
    },
  },
  [`${HANDLE}/public-properties`]: propertiesIn('public'),
  [`${HANDLE}/additional-properties`]: { ...propertiesIn('private'), isPrivate: true },
  [`${HANDLE}/state`]: {
    leaves: {
      'cm-handle-state': 'state',
      'last-update-time': timeOf('updated_at'),
      'data-sync-enabled': `(sync_state <> 'NONE_REQUESTED')::text`,
    },
  },
  [`${HANDLE}/state/lock-reason`]: {
    leaves: { reason: 'lock_reason', details: 'lock_details' },
    within: (condition) => `lock_reason IS NOT NULL AND ${condition}`,
  },
  [`${HANDLE}/state/datastores`]: { leaves: {} },
  [`${HANDLE}/state/datastores/operational`]: {
    leaves: { 'sync-state': 'sync_state', 'last-sync-time': timeOf('synced_at') },
  },
};

const bare = (name: string): string => name.slice(name.indexOf(':') + 1);

export function pathClause(text: string, audience: Audience): [clause: string, ...values: unknown[]] {
  const { steps, ancestor, anywhere } = parsePath(text);
  const values: unknown[] = [];
  const clauseOf = (path: string, { alternatives }: Step): string => {
    const { leaves, within = (condition: string) => condition, isPrivate } = NODES[path] ?? { leaves: {} };
    if (isPrivate && audience === 'public') return 'false';
    const tests = alternatives.map((conditions) =>
      conditions.map(({ leaf, operator, value }) => {
        const sql = own(leaves, bare(leaf));
        if (sql === undefined || (operator !== '=' && operator !== 'contains' && !isNumeral(value)))
          return 'false';
        values.push(value);
        if (operator === '=' || operator === 'contains')
          return operator === '=' ? `${sql} = ?` : `strpos(${sql}, ?) > 0`;
        return `CASE WHEN ${sql} ~ '^-{0,1}[0-9]{1,40}([.][0-9]{1,40}){0,1}$' THEN (${sql})::numeric END ${operator} ?::numeric`;
      }),
    );
    return within(`(${tests.map((all) => all.join(' AND ')).join(' OR ') || 'true'})`);
  };
  /** The conditions of steps that end at a node. */
  const along = (path: string, chain: Step[]): string[] =>
    chain.map((step, index) =>
      clauseOf(
        path
          .split('/')
          .slice(0, index + 1 - chain.length || undefined)
          .join('/'),
        step,
      ),
    );
  const endsWith = (path: string, chain: Step[]): boolean =>
    `/${path}`.endsWith(chain.map(({ name }) => `/${bare(name)}`).join(''));

  const found = Object.keys(NODES).find(
    (path) =>
      path.startsWith(HANDLE) &&
      steps.length > 0 &&
      endsWith(path, steps) &&
      (anywhere || path.split('/').length === steps.length),
  );
  const above = Object.keys(NODES).find((path) => found?.startsWith(`${path}/`) && endsWith(path, ancestor));
  if (found === undefined || above === undefined) return ['false'];
  return [`(${[...along(found, steps), ...along(above, ancestor)].join(' AND ')})`, ...values];
}
