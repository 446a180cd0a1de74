import { BELONGS_TO, LOCATED_IN, MEMBER_OF, SUPPORTS } from '../schema/edge-rules';
import type { InventorySchema } from '../schema/inventory-schema';

/** What many services rest on. A topology includes these, but not what else they hold. */
const SHARED = new Set([
  'customer',
  'service-subscription',
  'owning-entity',
  'project',
  'platform',
  'line-of-business',
  'sp-partner',
  'cloud-region',
  'tenant',
  'availability-zone',
  'complex',
  'geo-region',
  'zone',
  'pserver',
  'flavor',
  'image',
  'operational-environment',
  'model',
  'model-ver',
]);

/** A `part` is needed with all that it holds and uses. Of its `context`, only the node and its place are needed. */
export type Role = 'part' | 'context';

export interface Standing {
  type: string;
  role: Role;
}

export type Direction = 'child' | 'parent' | 'outgoing' | 'incoming';

/** A node in one standing depends on its neighbour in another. */
export interface Dependency {
  from: Standing;
  to: Standing;
  direction: Direction;
  /** Empty between a parent and its child. */
  label: string;
}

const OPPOSITE = { child: 'parent', parent: 'child', outgoing: 'incoming', incoming: 'outgoing' } as const;

export const reversed = ({ from, to, direction, label }: Dependency): Dependency => ({
  from: to,
  to: from,
  direction: OPPOSITE[direction],
  label,
});

export const roleOf = (type: string): Role => (SHARED.has(type) ? 'context' : 'part');

/** Works out from a schema which way dependency runs along each kind of edge. */
export function dependenciesIn(schema: InventorySchema): Dependency[] {
  const dependencies: Dependency[] = [];
  const add = (
    type: string,
    role: Role,
    direction: Direction,
    label: string,
    to: string,
    toRole = roleOf(to),
  ): void => {
    if (role === 'context' || !SHARED.has(type))
      dependencies.push({ from: { type, role }, to: { type: to, role: toRole }, direction, label });
  };

  for (const { name, under } of schema.types) {
    for (const parent of Array.isArray(under) ? under : []) {
      add(parent, 'part', 'child', '', name);
      add(name, 'part', 'parent', '', parent, 'context');
      add(name, 'context', 'parent', '', parent, 'context');
    }
  }
  for (const { from, to, label, onDelete } of schema.rules) {
    // A VNFC points at the VNF that it belongs to, and a project at the service that it has.
    const isPartOfTarget = label === BELONGS_TO || onDelete.includes('from goes with to');
    if (isPartOfTarget || label === SUPPORTS || SHARED.has(from)) add(to, 'part', 'incoming', label, from);
    if (label !== SUPPORTS) add(from, 'part', 'outgoing', label, to);
    if ((label === LOCATED_IN || label === MEMBER_OF) && SHARED.has(to))
      add(from, 'context', 'outgoing', label, to);
  }
  return dependencies;
}
