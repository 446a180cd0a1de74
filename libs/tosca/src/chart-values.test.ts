import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { nestValues, setValue, typedValue, valueTypesOf } from './chart-values';

describe('chart values by path', () => {
  it.each([
    [
      { 'primary.service.nodePorts.mysql': '1234' },
      { primary: { service: { nodePorts: { mysql: '1234' } } } },
    ],
    [{ '.Values.db.interval': 5 }, { db: { interval: 5 } }],
    [
      { 'annotations.example\\.org/name': 'a', 'x\\ny': 1 },
      { annotations: { 'example.org/name': 'a' }, 'x\ny': 1 },
    ],
    [{ 'hosts[1].name': 'b' }, { hosts: [null, { name: 'b' }] }],
    [
      { 'a.b': 1, a: { 'c.d': 2 }, 'constructor.x': 3 },
      { a: { b: 1, 'c.d': 2 }, constructor: { x: 3 } },
    ],
  ])('nests %j', (given, nested) => expect(nestValues(Object.entries(given))).toEqual(nested));

  it.each([
    ['a..b', 'empty part'],
    ['a.__proto__.b', 'forbidden'],
    ['a[1000]', 'index above'],
    ['a[0]b', 'needs a dot'],
    ['a.'.repeat(40), 'more than 32'],
  ])('refuses %s', (path, cause) => expect(() => nestValues([[path, 1]])).toThrow(cause));

  it('finds any key of a values file again by the path that it is offered under', () => {
    const key = fc.string({ minLength: 1 }).filter((text) => text !== '__proto__');
    const property = fc.property(key, key, (outer, inner) => {
      const path = Object.keys(valueTypesOf({ [outer]: { [inner]: 1 } })).at(-1);
      expect(nestValues([[path, 1]])).toEqual({ [outer]: { [inner]: 1 } });
    });
    fc.assert(property, { seed: 20261221 });
  });

  it("types text as Helm's --set does", () => {
    expect(['True', 'null', '12', '012', '1.10', '{a,2,b\\,c}', '{}', 'a,b'].map(setValue)).toEqual([
      true,
      null,
      12,
      '012',
      '1.10',
      ['a', 2, 'b,c'],
      [],
      'a,b',
    ]);
  });

  it("types an order's text as the chart's default, or as it looks", () => {
    const cases = [
      ['1234', 'string'],
      ['1.5', 'float'],
      ['1.10'],
      ['"12"'],
      ['{"a":1}', 'map'],
      ['{a,b}', 'list'],
      ['50%', 'integer'],
    ];
    expect(cases.map(([text, type]) => typedValue(text, type))).toEqual([
      '1234',
      1.5,
      '1.10',
      '12',
      { a: 1 },
      ['a', 'b'],
      '50%',
    ]);
  });
});
