import { isDeepStrictEqual } from 'node:util';
import {
  asList,
  asNumber,
  asRecord,
  asText,
  DomainError,
  type Fields,
  isRecord,
  messageOf,
  own,
  toText,
} from '@trunkline/runtime';
import { squeeze } from '@trunkline/tosca';
import { RE2JS } from 're2js';
import type { Asset } from '../catalog/asset.entity';
import { compareVersions } from '../catalog/versions';
import { descriptorOf } from './descriptor';

type Test = (value: unknown) => boolean;

/** TOSCA's scalar units of size, bit rate and frequency. */
const MULTIPLES: Record<string, number> = {
  '': 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  t: 1e12,
  ki: 2 ** 10,
  mi: 2 ** 20,
  gi: 2 ** 30,
  ti: 2 ** 40,
};

function quantityOf(value: unknown): number | undefined {
  const [, amount, multiple = ''] = /^([\d.]+) *([kmgt]i?)?(?:b|bps|hz)$/i.exec(toText(value)) ?? [];
  return amount === undefined ? undefined : Number(amount) * (MULTIPLES[multiple.toLowerCase()] ?? 1);
}

function compare(value: unknown, bound: unknown, isVersion: boolean): number {
  const [one, other] = [value, bound].map((each) =>
    isVersion ? undefined : (asNumber(each) ?? quantityOf(each)),
  );
  return one !== undefined && other !== undefined
    ? one - other
    : compareVersions(toText(value), toText(bound));
}

const lengthOf = (value: unknown): number =>
  (asText(value) ?? (Array.isArray(value) ? value : Object.keys(asRecord(value)))).length;

function testFor(operator: string, bound: unknown, isVersion: boolean): Test | undefined {
  const order = (value: unknown, other = bound): number => compare(value, other, isVersion);
  const equals = (value: unknown, other: unknown): boolean =>
    asText(other) === undefined
      ? isDeepStrictEqual(value, other)
      : asList(value).some((each) => order(each, other) === 0);
  const pattern = operator === 'pattern' ? RE2JS.compile(toText(bound)) : undefined;
  const [low, high] = asList(bound);
  return own<Test>(
    {
      equal: (value) => equals(value, bound),
      valid_values: (value) => asList(bound).some((each) => equals(value, each)),
      greater_than: (value) => order(value) > 0,
      greater_or_equal: (value) => order(value) >= 0,
      less_than: (value) => order(value) < 0,
      less_or_equal: (value) => order(value) <= 0,
      in_range: (value) => order(value, low) >= 0 && (high === 'UNBOUNDED' || order(value, high) <= 0),
      length: (value) => lengthOf(value) === Number(bound),
      min_length: (value) => lengthOf(value) >= Number(bound),
      max_length: (value) => lengthOf(value) <= Number(bound),
      pattern: (value) => pattern?.matches(toText(value)) ?? false,
    },
    operator,
  );
}

/** TOSCA writes these as a list of one-key maps; people also write one map, or a bare name. */
const entriesOf = (section: unknown): [string, unknown][] =>
  asList(section).flatMap((each): [string, unknown][] =>
    isRecord(each) ? Object.entries(each) : [[toText(each), undefined]],
  );

/** Names are matched without case and `_`, so `software_version` finds `softwareVersion`. */
const valueIn = (fields: Fields, name: string): unknown =>
  own(fields, name) ?? Object.entries(fields).find(([key]) => squeeze(key) === squeeze(name))?.[1];

/** A TOSCA `node_filter`, checked once and then applied to resources. */
export class NodeFilter {
  private readonly properties: (fields: Fields) => string | undefined;
  private readonly capabilities: [string, (fields: Fields) => string | undefined][];

  constructor(
    private readonly node: string,
    filter: unknown,
  ) {
    const { properties, capabilities, ...rest } = asRecord(filter);
    const [stray] = Object.keys(rest);
    if (stray !== undefined || (properties ?? capabilities) === undefined)
      this.refuse(`must have properties or capabilities${stray === undefined ? '' : `, not ${stray}`}`);
    this.properties = this.compile(properties);
    this.capabilities = entriesOf(capabilities).map(([name, wanted]) => [
      name,
      this.compile(asRecord(wanted).properties),
    ]);
  }

  /** Why a resource does not pass, or undefined if it does. */
  objectionTo(resource: Asset): string | undefined {
    const found = resource.networkFunction;
    if (!found) return 'is not a network function';
    for (const [name, check] of this.capabilities) {
      const offered = own(found.capabilities, name);
      const objection = offered ? check(offered) : `lacks the capability ${name}`;
      if (objection) return objection;
    }
    return this.properties({ ...found.properties, ...descriptorOf(resource, found), name: resource.name });
  }

  private compile(section: unknown): (fields: Fields) => string | undefined {
    const checks = entriesOf(section).flatMap(([name, clauses]) =>
      asList(clauses)
        .flatMap((clause): [string, unknown][] =>
          isRecord(clause) ? Object.entries(clause) : [['equal', clause]],
        )
        .map(([operator, bound]) => ({
          name,
          test: this.test(name, operator, bound),
          text: `${operator} ${toText(bound)}`,
        })),
    );
    return (fields) => {
      const failed = checks.find(
        ({ name, test }) => valueIn(fields, name) === undefined || !test(valueIn(fields, name)),
      );
      return failed && `fails ${failed.name} ${failed.text}`;
    };
  }

  private test(name: string, operator: string, bound: unknown): Test {
    let test: Test | undefined;
    try {
      test = testFor(operator, bound, /version/i.test(name));
    } catch (error) {
      this.refuse(`has a bad pattern for ${name}: ${messageOf(error)}`);
    }
    return test ?? this.refuse(`has the unknown operator ${operator} for ${name}`);
  }

  private refuse(problem: string): never {
    throw new DomainError('invalid', `The node_filter of ${this.node} ${problem}`);
  }
}
