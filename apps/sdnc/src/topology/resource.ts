import type { TopologyKind } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';

export type OrderStatus = 'PendingCreate' | 'Created' | 'PendingDelete';

/** What was asked for when a resource was assigned. */
export interface Assignment {
  information: Fields;
  model: Fields;
  region?: string;
  tenant?: string;
  parameters: { name: string; value: string }[];
}

export interface Resource {
  id: string;
  kind: TopologyKind;
  serviceId: string;
  parentId: string | null;
  name: string;
  status: OrderStatus;
  lastAction: string;
  assignment: Assignment;
}
