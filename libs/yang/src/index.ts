export { checkSiblings, type DataNode, emptyNode, keyOf, withinPath } from './data/data-node';
export { readJson } from './data/json-reader';
export { isObject, type Json, type JsonObject, parseExactJson, scalarText } from './data/json-text';
export { JsonWriter, rfc7951Leaves, toJson } from './data/json-writer';
export { freeContent, NETCONF_NAMESPACE, readXml } from './data/xml-reader';
export { escapeXml, parseXml, type XmlElement } from './data/xml-text';
export { freeXml, toXml, xmlLeaves, XmlWriter } from './data/xml-writer';
export { DataError, excerpt, SchemaError } from './errors';
export type { Module } from './modules/module-set';
export { compileSchema } from './schema/compile';
export {
  choiceBetween,
  findChild,
  qualifiedName,
  type Schema,
  type SchemaNode,
  schemaPath,
  topOf,
} from './schema/schema';
export type { YangSource } from './syntax/parser';
export { LAX, readValue, Refusal } from './types/values';
export { validateTree } from './validation/validate';
