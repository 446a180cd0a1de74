import { Injectable } from '@nestjs/common';
import { lcmAnswers } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { type Fields, Secrets } from '@trunkline/runtime';
import type { LcmRequest, Status } from './lcm-request';

export interface StoredRequest {
  request: LcmRequest;
  payload: Fields;
  /** Null until it has ended. */
  status: Status | null;
  results?: unknown;
}

interface Row extends Pick<StoredRequest, 'request' | 'status'> {
  sealed_payload: string;
  sealed_results: string | null;
}

type Addressee = Pick<LcmRequest, 'rpc' | 'correlationId'>;

/** Payloads and Salt's results may hold passwords, and are encrypted. */
@Injectable()
export class RequestRepository {
  constructor(
    private readonly database: Database,
    private readonly events: EventBus,
    private readonly secrets: Secrets,
  ) {}

  add(transaction: Transaction, request: LcmRequest, payload: Fields): void {
    transaction.write(
      'INSERT INTO appc.request (id, vnf_id, request_id, request, sealed_payload) VALUES ($1, $2, $3, $4, $5)',
      [
        request.id,
        request.vnfId,
        request.requestId,
        JSON.stringify(request),
        this.secrets.encrypt(JSON.stringify(payload)),
      ],
    );
  }

  /** Those under way on the VNF, and this very one if it was seen before. */
  async rivalsOf(transaction: Transaction, { id, vnfId }: LcmRequest): Promise<LcmRequest[]> {
    const rows = await transaction.query<Row>(
      'SELECT request FROM appc.request WHERE (vnf_id = $1 AND status IS NULL) OR id = $2',
      [vnfId, id],
    );
    return rows.map(({ request }) => request);
  }

  async find(id: string): Promise<StoredRequest | undefined> {
    return this.open(await this.database.query('SELECT * FROM appc.request WHERE id = $1', [id]))[0];
  }

  /** Newest first. */
  async withRequestId(requestId: string): Promise<StoredRequest[]> {
    return this.open(
      await this.database.query(
        'SELECT * FROM appc.request WHERE request_id = $1 ORDER BY position DESC LIMIT 100',
        [requestId],
      ),
    );
  }

  finish(request: LcmRequest, status: Status, results?: unknown): Promise<void> {
    const text = results === undefined ? undefined : JSON.stringify(results);
    return this.database.transaction((transaction) => {
      transaction.write('UPDATE appc.request SET status = $2, sealed_results = $3 WHERE id = $1', [
        request.id,
        JSON.stringify(status),
        text && this.secrets.encrypt(text),
      ]);
      // A broker takes about a megabyte. Larger results can be read over REST.
      this.announce(transaction, request, {
        'common-header': request.header,
        status,
        payload: text && text.length < 200_000 ? text : undefined,
      });
    });
  }

  announce(transaction: Transaction, { rpc, correlationId }: Addressee, output: Fields): void {
    this.events.publish(transaction, lcmAnswers, {
      version: '2.0',
      'cambria.partition': 'MSO',
      'correlation-id': correlationId,
      'rpc-name': rpc,
      type: 'response',
      body: { output },
    });
  }

  private open(rows: Row[]): StoredRequest[] {
    const unsealed = (sealed: string): unknown => JSON.parse(this.secrets.decrypt(sealed));
    return rows.map(({ request, status, sealed_payload: payload, sealed_results: results }) => ({
      request,
      status,
      payload: unsealed(payload) as Fields,
      results: results === null ? undefined : unsealed(results),
    }));
  }
}
