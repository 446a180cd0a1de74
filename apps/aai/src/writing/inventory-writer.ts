import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { aaiEvents, MAX_BULK_OPERATIONS } from '@trunkline/contracts';
import { Database, lostRace } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { DomainError, Secrets } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { Graph } from '../graph/graph';
import { NodeRepository } from '../graph/node.repository';
import { duplicateValue, saveChanges } from '../graph/save-changes';
import { Tally } from '../graph/tally';
import { InventorySchema } from '../schema/inventory-schema';
import { AaiSettings } from '../settings';
import { ChangeLog } from './change-log';
import { GraphEditor } from './graph-editor';
import { addressesIn, type Operation, type RawOperation, readOperation } from './operation';

const MAX_ATTEMPTS = 100;

export interface OperationResponse extends Omit<RawOperation, 'body'> {
  'response-status-code': number;
  'response-body': null;
}

@Injectable()
export class InventoryWriter {
  constructor(
    private readonly schema: InventorySchema,
    private readonly repository: NodeRepository,
    private readonly database: Database,
    private readonly events: EventBus,
    private readonly secrets: Secrets,
    private readonly settings: AaiSettings,
    private readonly tally: Tally,
  ) {}

  /** Resolves to the HTTP status, and the id of the node unless it is gone. */
  write(source: string, raw: RawOperation): Promise<{ status: number; id: number | undefined }> {
    const operation = readOperation(this.schema, raw);
    return this.edit(source, async (editor, graph) => {
      await this.preload(graph, [operation]);
      return { status: await editor.apply(operation), id: (await graph.find(operation.address))?.id };
    });
  }

  /** All or nothing. Clients find the failed operation by parsing these two phrases. */
  bulk(source: string, raws: RawOperation[]): Promise<OperationResponse[]> {
    if (raws.length > MAX_BULK_OPERATIONS)
      throw new AaiError(6147, `at most ${MAX_BULK_OPERATIONS} operations are allowed`);
    const operations = raws.map((raw, index) => {
      try {
        return { ...raw, operation: readOperation(this.schema, raw) };
      } catch (error) {
        throw reworded(error, ({ message }) => `Error with operation ${index}: ${message}`);
      }
    });
    return this.edit(source, async (editor, graph) => {
      await this.preload(
        graph,
        operations.map(({ operation }) => operation),
      );
      const responses: OperationResponse[] = [];
      for (const [index, { action, uri, operation }] of operations.entries()) {
        const status = await editor.apply(operation).catch((error: unknown) => {
          throw reworded(
            error,
            ({ status, reference, message }) =>
              `Operation ${index} with action (${action.toUpperCase()}) on uri (${uri}) failed with status code (${status}), error code (${reference}) and msg (${message})`,
          );
        });
        responses.push({ action, uri, 'response-status-code': status, 'response-body': null });
      }
      return responses;
    });
  }

  /** Works a change out on a view of the graph and saves it with its events. After a lost race it starts again. */
  async edit<Result>(
    source: string,
    work: (editor: GraphEditor, graph: Graph) => Promise<Result>,
  ): Promise<Result> {
    let duplicates = 0;
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      const graph = new Graph(this.schema, this.repository);
      const log = new ChangeLog(graph, source);
      const result = await work(
        new GraphEditor(graph, log, this.secrets, (type) => this.settings.mayImplyDelete(source, type.name)),
        graph,
      );
      const events = await log.events();
      try {
        await this.database.transaction((transaction) => {
          saveChanges(transaction, graph.changes);
          this.events.publish(transaction, aaiEvents, ...events);
        });
        this.tally.counted(graph.changes.created.size + graph.changes.removed.size);
        return result;
      } catch (error) {
        // The first time, the other holder of the value may be this very node, written by a rival.
        const duplicate = duplicateValue(error, graph.changes);
        if (duplicate && ++duplicates > 1) throw duplicate;
        if (!lostRace(error)) throw error;
        await sleep(Math.random() * 3 * attempt);
      }
    }
    throw new DomainError('unavailable', 'Too many other requests are changing the same nodes; try again');
  }

  private preload(graph: Graph, operations: Operation[]): Promise<void> {
    const addresses = operations.map((operation) => addressesIn(this.schema, operation));
    return graph.preload(
      addresses.flatMap(({ read }) => read),
      addresses.flatMap(({ written }) => written),
    );
  }
}

function reworded(error: unknown, describe: (error: AaiError) => string): unknown {
  return error instanceof AaiError ? new AaiError(error.code, describe(error)) : error;
}
