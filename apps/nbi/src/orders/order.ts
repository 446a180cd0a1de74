import { randomBytes } from 'node:crypto';
import type { CloudTenant } from '@trunkline/contracts';

// The one inner model of an order. Each wire dialect maps to and from it; it is also the stored form.

export type ItemState = 'acknowledged' | 'rejected' | 'inProgress' | 'completed' | 'failed';
export type OrderState = ItemState | 'partial';
export type Action = 'add' | 'modify' | 'delete' | 'noChange';

export interface Message {
  code: string;
  field?: string;
  text: string;
  severity: 'error' | 'information';
}

export interface Reference {
  id?: string;
  href?: string;
  name?: string;
  /** A party's role, or the type of a relationship. */
  role?: string;
  referredType?: string;
}

/** TM Forum's `@type`, `@baseType` and `@schemaLocation`, which are kept for the client. */
export interface Typing {
  type?: string;
  baseType?: string;
  schemaLocation?: string;
}

export interface Characteristic {
  name: string;
  valueType?: string;
  value: unknown;
}

export interface OrderedService {
  id?: string;
  name?: string;
  type?: string;
  state?: string;
  specification: { id: string; href?: string; name?: string; version?: string };
  characteristics: Characteristic[];
  parties: Reference[];
  relationships: Reference[];
  typing: Typing;
}

/** The SO request that an item in progress is at. A modify has two, a delete and then a create. */
export interface Work {
  phase: 'create' | 'delete';
  accepted: boolean;
  /** When to send it again if not accepted, or else to ask after it, in epoch milliseconds. */
  dueAt: number;
  deadline: number;
}

export interface OrderItem {
  id: string;
  action: Action;
  state: ItemState;
  progress: number;
  reliesOn: string[];
  service: OrderedService;
  messages: Message[];
  typing: Typing;
  work?: Work;
}

export interface Order {
  id: string;
  state: OrderState;
  externalId?: string;
  priority?: string;
  description?: string;
  category?: string;
  customer: { id: string; name: string };
  parties: Reference[];
  relationships: Reference[];
  placedAt: string;
  requestedStart?: string;
  requestedCompletion?: string;
  startedAt?: string;
  completedAt?: string;
  items: OrderItem[];
  messages: Message[];
  typing: Typing;
  /** Chosen when the order is accepted. */
  cloud?: CloudTenant;
  /** Since when a peer has kept the order from being checked, in epoch milliseconds. */
  blockedSince?: number;
}

export const GENERIC_CUSTOMER = { id: 'generic', name: 'generic' };

/** 24 hexadecimal digits, the first eight being the time, which keeps new rows together in an index. */
export const newId = (): string =>
  Math.floor(Date.now() / 1000)
    .toString(16)
    .padStart(8, '0') + randomBytes(8).toString('hex');

export const isFinal = (state: OrderState): boolean => state !== 'acknowledged' && state !== 'inProgress';

export const creates = ({ action }: OrderItem): boolean => action === 'add' || action === 'modify';
export const deletes = ({ action }: OrderItem): boolean => action === 'delete' || action === 'modify';
