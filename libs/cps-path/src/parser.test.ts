import { describe, expect, it } from '@jest/globals';
import { compileSchema } from '@trunkline/yang';
import fc from 'fast-check';
import { addressOf, Layout, Parameters, parsePath, PathError, quoted, selectionSql, xpathOf } from './index';

const text = `module m { namespace "urn:m"; prefix m; container a {
  list b { key "y x"; leaf x { type uint8; } leaf y { type string; } leaf-list z { type string; } container a; } } }`;
const layout = new Layout(compileSchema([{ file: 'm', text }]));

describe('CPS paths', () => {
  it('have all their parts, with "and" binding tighter than "or"', () => {
    const [x, y, z] = [
      { leaf: 'x', operator: '>=', value: '-1.5' },
      { leaf: 'y', operator: '=', value: `it's "/[@]` },
      { leaf: 'z', operator: '=', value: '2' },
    ];
    const functions = [
      { leaf: 'l', operator: '=', value: 'v' },
      { leaf: 'c', operator: 'contains', value: '' },
    ];
    const path = `//a/m:b[ @z=2 or @x>=-1.5 and @y='it''s "/[@]' ]/l[text()="v"][contains(@c,'')]/ancestor::p/q[z=2]/@r`;
    expect(parsePath(path)).toEqual({
      text: path,
      anywhere: true,
      steps: [
        { name: 'a', alternatives: [] },
        {
          name: 'm:b',
          alternatives: [
            [z, ...functions],
            [x, y, ...functions],
          ],
        },
      ],
      ancestor: [
        { name: 'p', alternatives: [] },
        { name: 'q', alternatives: [[z]] },
      ],
      attribute: 'r',
    });
  });

  it.each([
    ['a', 'character 1: expected "/"'],
    ['//', 'character 3: expected a node name'],
    ['/a//b', 'character 3: expected the end'],
    ['/a[@x!=1]', 'character 6: expected one of'],
    ['/a[@x>"1"]', 'character 7: expected a number after ">"'],
    ["/a[@x='1]", 'character 7: expected a number or a quoted string'],
    ['/a[@x=1', 'character 8: expected "and", "or" or "]"'],
    [`/a[${Array(201).fill('@x=1').join(' or ')}]`, 'more than 200 conditions'],
  ])('name the place of a fault (%#)', (path, message) => expect(() => parsePath(path)).toThrow(message));

  it('of one node are put in one form, and need exactly its keys', () => {
    expect(xpathOf(addressOf(layout.schema, `/m:a/b[ @y="it's" and @x=007]/a/`))).toBe(
      "/a/b[@x='7' and @y='it''s']/a",
    );
    expect(addressOf(layout.schema, '/a/nothing')).toBeUndefined();
    for (const path of ['/a/b/a', '/a/b[@x=1]', '/a/b[@x=1 or @y=1]', '/a/b[@x=1 and @y=1 or @no=1]'])
      expect(() => addressOf(layout.schema, path)).toThrow('must name b by exactly @y and @x');
  });

  it('keep any value out of the SQL text', () => {
    const compile = (value) => {
      const parameters = new Parameters();
      return { sql: selectionSql(layout, parsePath(`//b[@y=${quoted(value)}]`), parameters), ...parameters };
    };
    fc.assert(
      fc.property(fc.string({ minLength: 2 }), (value) => {
        expect(compile(value)).toMatchObject({
          sql: compile('plain').sql,
          values: expect.arrayContaining([value]),
        });
      }),
      { seed: 1 },
    );
  });

  it('compile or fail with a PathError, however damaged', () => {
    const tokens =
      `// a / b [ @ x = 1 and @ y = 'v' ] / z [ text() = "w" ] [ contains ( @ y , '' ) ] / ancestor:: a / @ x`.split(
        ' ',
      );
    const replacement = fc.oneof(
      fc.constantFrom('', ' or ', '>', ...tokens),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    let compiled = 0;
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(tokens.length - 1), replacement), { maxLength: 4 }), (changes) => {
        const path = changes.reduce((all, [index, token]) => all.with(index, token), tokens).join(' ');
        try {
          selectionSql(layout, parsePath(path), new Parameters());
          compiled++;
        } catch (error) {
          if (!(error instanceof PathError)) throw error;
        }
      }),
      { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) },
    );
    expect(compiled).toBeGreaterThan(300);
  });
});
