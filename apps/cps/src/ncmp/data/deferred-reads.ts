import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Topic } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { enqueue, EventBus, QueueWorker } from '@trunkline/events';
import { DomainError, type Fields, Lifecycle } from '@trunkline/runtime';
import { DmiError, invalid } from '../../errors';
import { DmiClient } from '../dmi/dmi-client';
import { Handles } from '../handles/handles';

export interface Read {
  reference: string;
  store: string;
  resourceIdentifier?: string;
  options?: string;
  /** Only in a batch. */
  operationId?: string;
}

type Job = Read & { requestId: string; topic: string };

const QUEUE = 'ncmp.reads';
const RETRY = { retries: 10, baseMs: 500, maxMs: 30_000 };
/** Brokers take about a megabyte. */
const MAX_RESULT_BYTES = 900_000;
/** A caller's reads must not pass for the platform's own events. */
const OWN_TOPICS =
  /^(AAI-EVENT|(SDC-DISTR|SO|SDNC|GATEWAY|APPC-LCM)-.*|unauthenticated\..*|ncmp-events|dmi-device-heartbeat|cps-data-updated-events|__.*)$/;

/** Reads whose results go to a topic of the caller's. They are stored first, and use the plugin's ordinary read. */
@Injectable()
export class DeferredReads {
  constructor(
    private readonly database: Database,
    private readonly handles: Handles,
    private readonly dmi: DmiClient,
    private readonly events: EventBus,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addWorker(new QueueWorker(database, QUEUE, RETRY, (job) => this.run(job as Job)));
  }

  async request(topic: string, reads: Read[]): Promise<{ requestId: string }> {
    if (!/^[a-zA-Z0-9][\w.-]{0,200}$/.test(topic) || OWN_TOPICS.test(topic))
      throw invalid(`${topic} cannot be used as a topic`);
    const requestId = randomUUID();
    const known = await this.handles.findAll(reads.map(({ reference }) => reference));
    const entries = reads.map((read, index) => ({
      key: `${requestId} ${index}`,
      lane: known.get(read.reference)?.dataDmi,
      payload: { ...read, requestId, topic },
    }));
    await this.database.transaction((transaction) => enqueue(transaction, QUEUE, entries));
    return { requestId };
  }

  private async run(job: Job): Promise<void> {
    const { requestId, reference, operationId, resourceIdentifier, options } = job;
    const { statusCode, statusMessage, result } = await this.read(job);
    const topic: Topic<Fields> = { name: job.topic, required: [], keyOf: () => requestId };
    const [id, time] = [randomUUID(), new Date().toISOString()];
    const event =
      operationId === undefined
        ? {
            ...{
              eventId: id,
              eventCorrelationId: requestId,
              eventTime: time.replace('Z', '+0000'),
              eventTarget: job.topic,
            },
            eventType: 'org.onap.cps.ncmp.event.model.DmiAsyncRequestResponseEvent',
            forwardedEvent: {
              'response-status': result === undefined ? 'FAILURE' : 'SUCCESS',
              'response-code': statusCode === '0' ? '200' : statusCode,
              'response-data': result ?? { message: statusMessage },
            },
          }
        : {
            ...{
              specversion: '1.0',
              id,
              time,
              source: 'NCMP',
              correlationid: requestId,
              destination: job.topic,
            },
            type: 'org.onap.cps.ncmp.events.async1_0_0.DataOperationEvent',
            data: {
              responses: [
                {
                  operationId,
                  ids: [reference],
                  resourceIdentifier,
                  options,
                  statusCode,
                  statusMessage,
                  result,
                },
              ],
            },
          };
    await this.database.transaction((transaction) => this.events.publish(transaction, topic, event));
  }

  private async read({
    reference,
    store,
    resourceIdentifier,
    options,
  }: Job): Promise<{ statusCode: string; statusMessage: string; result?: unknown }> {
    try {
      const bytes = await this.dmi.data(await this.handles.ready(reference), {
        operation: 'read',
        store,
        resourceIdentifier,
        options,
      });
      if (bytes.length > MAX_RESULT_BYTES)
        return { statusCode: '112', statusMessage: `The result is larger than ${MAX_RESULT_BYTES} bytes` };
      return {
        statusCode: '0',
        statusMessage: 'Successfully applied changes',
        result: JSON.parse(bytes.toString() || '{}'),
      };
    } catch (error) {
      if (error instanceof SyntaxError)
        return { statusCode: '103', statusMessage: "The plugin's answer is not JSON" };
      if (error instanceof DmiError)
        return {
          statusCode: error.response.body === '' ? '102' : '103',
          statusMessage: `${error.message} ${error.response.body}`.trim(),
        };
      if (!(error instanceof DomainError)) throw error;
      return error.kind === 'notFound'
        ? { statusCode: '100', statusMessage: 'cm handle reference(s) not found' }
        : { statusCode: '101', statusMessage: 'cm handle(s) not ready' };
    }
  }
}
