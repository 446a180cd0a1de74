import type { Api } from './api';
import { serve } from './servers';

interface DmiRequest {
  moduleSetTag?: string;
  data?: { modules: { name: string }[] };
}

const REVISION = '2024-01-01';

const moduleText = (name: string): string =>
  `module ${name} { namespace "urn:${name}"; prefix m; revision ${REVISION}; container ${name} { leaf power { type uint8; } } }`;

/** A stand-in for another vendor's DMI plugin. A module set tag such as `a+b` stands for the modules a and b. */
export async function startDmi() {
  const state = {
    isDown: false,
    data: {},
    onCall: undefined as ((url: string, body: unknown) => void) | undefined,
  };
  const server = await serve(({ url = '' }, bytes, response) => {
    const body = JSON.parse(bytes.toString() || '{}') as DmiRequest;
    const send = (answer: unknown) => response.end(JSON.stringify(answer));
    if (state.isDown) return response.writeHead(503).end('under repair');
    if (url === '/actuator/health') return send({ status: 'UP' });
    state.onCall?.(url, body);
    if (url.endsWith('/modules'))
      return send({
        schemas: (body.moduleSetTag || 'plain')
          .split('+')
          .map((moduleName) => ({ moduleName, revision: REVISION })),
      });
    if (!url.endsWith('/moduleResources')) return send(state.data);
    return send(
      body.data?.modules.map(({ name }) => ({
        moduleName: name,
        revision: REVISION,
        yangSource: name === 'broken' ? 'module broken {' : moduleText(name),
      })),
    );
  });
  const register = (api: Api, changes: object) =>
    api.post('/ncmpInventory/v1/ch', { dmiPlugin: server.url, ...changes });
  return Object.assign(state, server, { register });
}

export const handleQuery = (...conditions: [name: string, ...parameters: object[]][]): object => ({
  cmHandleQueryParameters: conditions.map(([conditionName, ...conditionParameters]) => ({
    conditionName,
    conditionParameters,
  })),
});
