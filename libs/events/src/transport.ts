import type { Transaction } from '@trunkline/database';
import type { Entry } from './ordered-queue';

/** Narrows a subscription to the events that have this text at this path. */
export interface Selection {
  path: string[];
  value: string;
}

/** Carries events from a publisher's transaction into the queue of each subscribed group. */
export interface Transport {
  send(transaction: Transaction, topic: string, entries: Entry[]): void;
  /** From now on, and for as long as the platform exists, this topic's events are kept for this queue. */
  retain(topic: string, queue: string): void;
  /** This process takes the topic's events into the queue. */
  receive(topic: string, queue: string, selection?: Selection): void;
  /** Rejects if events cannot get through right now. */
  probe(): Promise<unknown>;
}
