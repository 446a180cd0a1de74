import { Injectable } from '@nestjs/common';
import { MAX_BULK_OPERATIONS } from '@trunkline/contracts';
import { AaiError, renderAaiError } from '../errors';
import type { TransactionInput } from './bulk.dto';
import { InventoryWriter } from './inventory-writer';
import type { RawOperation } from './operation';

type Action = RawOperation['action'];

export const ALL_ACTIONS: Action[] = ['put', 'patch', 'delete'];

/** `bulkadd` and `bulkprocess`: several transactions, each of which succeeds or fails as a whole and on its own. */
@Injectable()
export class OlderBulk {
  constructor(private readonly writer: InventoryWriter) {}

  async process(source: string, transactions: TransactionInput[], allowed: Action[]): Promise<object[]> {
    const groups = transactions.map((transaction, index) => {
      const [action, other] = ALL_ACTIONS.filter((each) => transaction[each] !== undefined);
      if (!action || other || !allowed.includes(action))
        throw new AaiError(
          3000,
          `transaction ${index} needs exactly one list, named ${allowed.join(' or ')}`,
        );
      return {
        action,
        operations: (transaction[action] ?? []).map(({ uri, body }) => ({ action, uri, body })),
      };
    });
    if (groups.flatMap(({ operations }) => operations).length > MAX_BULK_OPERATIONS)
      throw new AaiError(6147, `at most ${MAX_BULK_OPERATIONS} operations are allowed`);

    const responses = [];
    for (const { action, operations } of groups)
      responses.push({ [action]: await this.run(source, operations) });
    return responses;
  }

  /** Each outcome is keyed by its status. A failed transaction gives its error for all of its operations. */
  private async run(source: string, operations: RawOperation[]): Promise<object[]> {
    try {
      const responses = await this.writer.bulk(source, operations);
      return responses.map(({ uri, 'response-status-code': status }) => ({ uri, body: { [status]: null } }));
    } catch (error) {
      if (!(error instanceof AaiError)) throw error;
      const { status, message } = error;
      return operations.map(({ action, uri }) => {
        const body = renderAaiError({ error, status, message, method: action.toUpperCase(), path: uri });
        return { uri, body: { [status]: JSON.stringify(body) } };
      });
    }
  }
}
