export { editConfig, getData, getSchema, listSchemas, type SchemaName } from './operations';
export { childOf, NetconfSession, RpcError } from './session';
