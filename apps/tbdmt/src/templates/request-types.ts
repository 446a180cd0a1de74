import type { CpsCall } from '@trunkline/clients';

/** The call to CPS behind each `requestType`. */
export const REQUEST_TYPES = {
  get: { method: 'GET', resource: 'node' },
  query: { method: 'GET', resource: 'nodes/query' },
  'query-cps-path': { method: 'GET', resource: 'nodes/query' },
  post: { method: 'POST', resource: 'nodes' },
  put: { method: 'PUT', resource: 'nodes' },
  patch: { method: 'PATCH', resource: 'nodes' },
  'post-list-node': { method: 'POST', resource: 'list-nodes' },
  delete: { method: 'DELETE', resource: 'nodes' },
  'delete-list-node': { method: 'DELETE', resource: 'list-nodes' },
} satisfies Record<string, Pick<CpsCall, 'method' | 'resource'>>;

export type RequestType = keyof typeof REQUEST_TYPES;

export const isRead = (type: RequestType): boolean => REQUEST_TYPES[type].method === 'GET';
