import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import type { Fields } from '@trunkline/runtime';
import { type Element, ELEMENT_COLUMNS } from '../elements/element';
import { type Columns, readListQuery } from './list-query';

const DEVICE_TYPE = `CASE
  WHEN findings ->> 'capabilities' LIKE '%)o-ran-%' THEN 'O-RAN'
  WHEN findings ->> 'capabilities' LIKE '%)org-openroadm-device"%' THEN 'O-ROADM'
  WHEN findings ->> 'capabilities' LIKE '%)\\_3gpp-%' THEN 'RAN3GPP'
  ELSE 'Unknown' END`;
const CORE_MODEL = `coalesce(substring(findings ->> 'capabilities' FROM 'revision=([0-9-]+)[)]core-model'), 'Unsupported')`;

const ELEMENTS: Columns = {
  id: ['id'],
  'node-id': ['id'],
  host: [`connection ->> 'host'`],
  port: [`(connection -> 'port')::integer`, 'number'],
  username: [`connection ->> 'username'`],
  'is-required': ['is_required'],
  status: ['status'],
  'device-type': [DEVICE_TYPE],
  'core-model-capability': [CORE_MODEL],
};
const LOG: Columns = {
  id: ['position', 'number'],
  'node-id': ['node_id'],
  status: ['status'],
  timestamp: ['logged_at', 'time'],
};
const LINKS: Columns = { id: ['id'], name: ['id'], weburi: [`findings ->> 'webUri'`] };
const STATUSES = [
  'Connected',
  'Connecting',
  'Disconnected',
  'Mounted',
  'UnableToConnect',
  'Undefined',
  'Unmounted',
];

export const LOG_ENTRY = `position::text AS id, node_id AS "node-id", logged_at AS timestamp, status, reason AS "status-message"`;

export function rowOf({ id, connection, isRequired, status, reason, findings }: Element): Fields {
  return {
    id,
    'node-id': id,
    host: connection.host,
    port: connection.port,
    username: connection.username,
    'tls-key': connection.keyId,
    'is-required': isRequired,
    status,
    'status-message': reason ?? undefined,
    'node-details': {
      'available-capabilities': findings.capabilities ?? [],
      'unavailable-capabilities': findings.unavailable?.map(({ capability }) => capability) ?? [],
    },
  };
}

/** The tables of the Connect application. */
@Injectable()
export class ConnectLists {
  constructor(private readonly database: Database) {}

  elements(input: Fields): Promise<Fields> {
    const columns = `${ELEMENT_COLUMNS}, ${DEVICE_TYPE} AS type, ${CORE_MODEL} AS core`;
    return this.page(`${columns} FROM sdnc.element`, input, ELEMENTS, (row) => ({
      ...rowOf(row as unknown as Element),
      'device-type': row.type,
      'core-model-capability': row.core,
    }));
  }

  log(input: Fields): Promise<Fields> {
    return this.page(`${LOG_ENTRY} FROM sdnc.connection_log`, input, LOG, (row) => ({
      ...row,
      'status-message': row['status-message'] ?? undefined,
    }));
  }

  links(input: Fields): Promise<Fields> {
    const source = `(SELECT * FROM sdnc.element WHERE status = 'Connected' AND findings ->> 'webUri' IS NOT NULL) element`;
    return this.page(
      `id, id AS name, findings ->> 'webUri' AS weburi FROM ${source}`,
      input,
      LINKS,
      (row) => row,
    );
  }

  async counts(): Promise<Fields> {
    const rows = await this.database.scan<{ status: string; count: number }>(
      'SELECT status, count(*)::integer FROM sdnc.element GROUP BY status',
      [],
    );
    const counts = STATUSES.map(
      (status) => [status, rows.find((row) => row.status === status)?.count ?? 0] as const,
    );
    const total = rows.reduce((sum, { count }) => sum + count, 0);
    return { data: [{ 'network-element-connections': { total, ...Object.fromEntries(counts) } }] };
  }

  private async page(
    selection: string,
    input: Fields,
    columns: Columns,
    write: (row: Fields) => Fields,
  ): Promise<Fields> {
    const { conditions, order, size, page } = readListQuery(input, columns);
    const query = `SELECT ${selection} ${conditions.where}`;
    const [paging, values] = conditions.page({ limit: size, offset: (page - 1) * size });
    const [rows, [count]] = await Promise.all([
      this.database.scan<Fields>(`${query} ORDER BY ${order} ${paging}`, values),
      this.database.scan<{ count: string }>(`SELECT count(*) FROM (${query}) matches`, conditions.values),
    ]);
    // RFC 7951 writes 64-bit numbers as text.
    return { pagination: { size, page: String(page), total: count?.count }, data: rows.map(write) };
  }
}
