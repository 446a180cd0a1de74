import type { Topic } from '@trunkline/contracts';
import type { Database, Transaction } from '@trunkline/database';
import { DomainError, isRecord, type Lifecycle, type RetryPolicy } from '@trunkline/runtime';
import { KafkaTransport } from './kafka/kafka-transport';
import { QueueWorker } from './ordered-queue';
import { PostgresTransport } from './postgres-transport';
import type { Transport } from './transport';

/** About eight minutes in all, which outlasts a peer's restart. */
const CONSUMER_RETRY: RetryPolicy = { retries: 22, baseMs: 250, maxMs: 30_000 };

const queueOf = (group: string, topic: Topic<unknown>): string => `${group}.${topic.name}`;

/** Events between apps: committed with the state that they describe, delivered at least once, ordered per key. */
export class EventBus {
  private readonly transport: Transport;

  constructor(
    private readonly database: Database,
    private readonly lifecycle: Lifecycle,
    kafkaBrokers: string[],
  ) {
    this.transport =
      kafkaBrokers.length > 0
        ? new KafkaTransport(database, lifecycle, kafkaBrokers)
        : new PostgresTransport(database, lifecycle);
  }

  publish<Payload>(transaction: Transaction, topic: Topic<Payload>, ...payloads: Payload[]): void {
    if (payloads.length === 0) return;
    this.transport.send(
      transaction,
      topic.name,
      payloads.map((payload) => ({ key: topic.keyOf(payload), payload })),
    );
  }

  /** Rejects if events cannot get through right now. They are kept meanwhile. */
  probe(): Promise<unknown> {
    return this.transport.probe();
  }

  /** Keeps a topic's events for a group that may not have started yet. */
  retainFor(group: string, topic: Topic<unknown>): void {
    this.transport.retain(topic.name, queueOf(group, topic));
  }

  /** Each group gets every event once among its replicas. The handler must tolerate a repeat. */
  subscribe<Payload>(
    group: string,
    topic: Topic<Payload>,
    handler: (payload: Payload) => Promise<void>,
    retry = CONSUMER_RETRY,
  ): void {
    const queue = queueOf(group, topic);
    this.transport.receive(topic.name, queue);
    this.lifecycle.addWorker(
      new QueueWorker(this.database, queue, retry, (payload) => {
        const missing = topic.required.filter((field) => !isRecord(payload) || payload[field] === undefined);
        if (missing.length > 0)
          throw new DomainError('invalid', `The ${topic.name} event lacks ${missing.join(', ')}`);
        return handler(payload as Payload);
      }),
    );
  }
}
