import { own } from '@trunkline/runtime';
import { SchemaError } from '../errors';
import { all, describe, first, type Statement } from '../syntax/statement';
import type { Draft } from './draft';

const VALUES = ['leaf', 'leaf-list'];
const LISTS = ['list', 'leaf-list'];
const APPLIES_TO: Record<string, string[]> = {
  type: VALUES,
  units: VALUES,
  default: [...VALUES, 'choice'],
  mandatory: ['leaf', 'choice', 'anydata', 'anyxml'],
  presence: ['container'],
  unique: ['list'],
  'min-elements': LISTS,
  'max-elements': LISTS,
};
/** Properties that a node has even where its module says nothing, so that a deviation may replace them. */
const IMPLIED = ['config', 'mandatory', 'min-elements', 'max-elements'];
const CUMULATIVE = ['must', 'if-feature', 'unique'];

function propertiesFor(target: Draft, amendment: Statement): Statement[] {
  for (const property of amendment.children)
    if (own(APPLIES_TO, property.keyword)?.includes(target.keyword) === false)
      throw new SchemaError(
        property,
        `"${property.keyword}" does not apply to ${describe(target.statement)}`,
      );
  return amendment.children.filter(({ keyword }) => !keyword.includes(':'));
}

function overwrite(target: Draft, properties: Statement[]): void {
  const kept = target.properties.filter(
    ({ keyword }) => CUMULATIVE.includes(keyword) || !first(properties, keyword),
  );
  target.properties = [...kept, ...properties];
}

export function refine(target: Draft, refinement: Statement): void {
  overwrite(target, propertiesFor(target, refinement));
}

export function deviate(target: Draft, deviation: Statement): void {
  for (const amendment of all(deviation.children, 'deviate')) {
    const properties = propertiesFor(target, amendment);
    const fail = (property: Statement, problem: string): never => {
      throw new SchemaError(property, `${describe(target.statement)} ${problem}`);
    };
    if (amendment.argument === 'not-supported') target.properties.push(amendment);
    else if (amendment.argument === 'replace') {
      for (const property of properties)
        if (!IMPLIED.includes(property.keyword) && !first(target.properties, property.keyword))
          fail(property, `has no "${property.keyword}" to replace`);
      overwrite(target, properties);
    } else if (amendment.argument === 'add') {
      for (const property of properties) {
        const { keyword } = property;
        const repeats =
          CUMULATIVE.includes(keyword) || (keyword === 'default' && target.keyword === 'leaf-list');
        if (!repeats && first(target.properties, keyword)) fail(property, `already has "${keyword}"`);
        target.properties.push(property);
      }
    } else {
      for (const property of properties) {
        const index = target.properties.findIndex((present) => describe(present) === describe(property));
        if (index < 0) fail(property, `has no ${describe(property)} to delete`);
        target.properties.splice(index, 1);
      }
    }
  }
}

export const isUnsupported = ({ properties }: Draft): boolean => first(properties, 'deviate') !== undefined;
