import type { Answer, Api } from './api';

type Query = Record<string, string | number | boolean>;

export const search = (query: Query): string =>
  new URLSearchParams(
    Object.entries(query).map(([name, value]): [string, string] => [name, String(value)]),
  ).toString();

function expecting(status: number, answer: Answer): void {
  if (answer.status !== status)
    throw new Error(`CPS answered ${answer.status}: ${JSON.stringify(answer.body)}`);
}

/** A multipart body and its header. A part with a third element is a file of that name. */
export async function multipart(
  ...parts: [name: string, content: string | Buffer, fileName?: string][]
): Promise<[Buffer, Record<string, string>]> {
  const form = new FormData();
  for (const [name, content, fileName] of parts)
    if (fileName) form.append(name, new Blob([Buffer.from(content)]), fileName);
    else form.append(name, content.toString());
  const response = new Response(form);
  return [
    Buffer.from(await response.arrayBuffer()),
    { 'content-type': response.headers.get('content-type') ?? '' },
  ];
}

/** A dataspace of CPS, for setting tests up. */
export class CpsDataspace {
  private anchors = 0;

  private constructor(
    readonly api: Api,
    readonly name: string,
  ) {}

  static async create(
    api: Api,
    name: string,
    schemaSets: Record<string, string | Buffer> = {},
  ): Promise<CpsDataspace> {
    expecting(201, await api.post(`/cps/api/v2/dataspaces?dataspace-name=${name}`));
    const dataspace = new CpsDataspace(api, name);
    for (const [set, file] of Object.entries(schemaSets)) expecting(201, await dataspace.upload(set, file));
    return dataspace;
  }

  path(version = 'v2'): string {
    return `/cps/api/${version}/dataspaces/${this.name}`;
  }

  /** The file is one module or a zip. */
  async upload(name: string, file: string | Buffer, query: Query = {}): Promise<Answer> {
    const url = `${this.path()}/schema-sets?${search({ 'schema-set-name': name, ...query })}`;
    return this.api.post(url, ...(await multipart(['file', file, name])));
  }

  configure(settings: object): Promise<Answer> {
    return this.api.patch(`/cps/api/v2/admin/dataspaces/${this.name}/settings`, settings);
  }

  async anchor(schemaSet: string, data?: unknown, name = `anchor${++this.anchors}`): Promise<CpsAnchor> {
    expecting(
      201,
      await this.api.post(`${this.path()}/anchors?schema-set-name=${schemaSet}&anchor-name=${name}`),
    );
    const anchor = new CpsAnchor(this, name);
    if (data !== undefined) expecting(201, await anchor.send('POST', 'nodes', {}, data));
    return anchor;
  }
}

export class CpsAnchor {
  constructor(
    readonly dataspace: CpsDataspace,
    readonly name: string,
  ) {}

  path(version?: string): string {
    return `${this.dataspace.path(version)}/anchors/${this.name}`;
  }

  send(
    method: string,
    resource: string,
    query: Query = {},
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<Answer> {
    return this.dataspace.api.send(method, `${this.path()}/${resource}?${search(query)}`, body, headers);
  }

  get(
    xpath = '/',
    descendants: string | number = 'all',
    version = 'v3',
    headers?: Record<string, string>,
  ): Promise<Answer> {
    return this.dataspace.api.get(`${this.path(version)}/node?${search({ xpath, descendants })}`, headers);
  }

  /** What is at a path, in the shape of v3. */
  async read(xpath = '/'): Promise<unknown> {
    const answer = await this.get(xpath);
    expecting(200, answer);
    return answer.body;
  }

  async query(path: string, descendants: string | number = 'none'): Promise<unknown> {
    const answer = await this.send('GET', 'nodes/query', { 'cps-path': path, descendants });
    expecting(200, answer);
    return answer.body;
  }

  history(query: Query = {}): Promise<Answer> {
    const { api, name } = this.dataspace;
    return api.get(`/cps-temporal/api/v1/dataspaces/${name}/anchors/${this.name}/history?${search(query)}`);
  }
}
