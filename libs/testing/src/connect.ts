import type { Answer, Api } from './api';
import { until } from './until';

type Row = Record<string, unknown>;

export const mountPath = (id: string): string =>
  `/rests/data/network-topology:network-topology/topology=topology-netconf/node=${id}`;

/** The calls of the Connect application. */
export class ConnectApi {
  constructor(private readonly api: Api) {}

  rpc(name: string, input: object = {}): Promise<Answer> {
    return this.api.post(`/rests/operations/data-provider:${name}`, { 'data-provider:input': input });
  }

  async rows(name: string, input: object): Promise<Row[]> {
    const { body } = await this.rpc(name, input);
    return (body as { 'data-provider:output': { data: Row[] } })['data-provider:output'].data;
  }

  async element(id: string): Promise<Row | undefined> {
    const filter = [{ property: 'id', filtervalue: id }];
    return (await this.rows('read-network-element-connection-list', { filter }))[0];
  }

  reaches(id: string, status: string): Promise<Row> {
    return until(() => this.element(id).then((row) => row?.status === status && row));
  }

  /** Oldest first. */
  async statuses(id: string): Promise<unknown[]> {
    const rows = await this.rows('read-connectionlog-list', {
      filter: [{ property: 'node-id', filtervalue: id }],
      sortorder: [{ property: 'id', sortorder: 'ascending' }],
    });
    return rows.map(({ status }) => status);
  }
}
