import { hash } from 'node:crypto';
import { asText, type Fields } from '@trunkline/runtime';
import type { NodeType } from '../schema/inventory-schema';

/**
 * A fixed-size stand-in for "a node of this type with this value", so that one index serves every type.
 * `LookupIndex` computes the same in SQL.
 */
export const termOf = (type: NodeType, property: string, value: string): string =>
  hash('sha256', `${type.name}\n${property}\n${value}`).slice(0, 32);

export function termsOf(
  type: NodeType,
  properties: Fields,
): { term: string; property: string; isUnique: boolean }[] {
  return type.indexed.flatMap((property) => {
    const value = asText(properties[property]);
    const isUnique = type.unique?.includes(property) ?? false;
    return value === undefined ? [] : [{ term: termOf(type, property, value), property, isUnique }];
  });
}
