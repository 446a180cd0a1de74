import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { compileSchema, parseExactJson, readJson, SchemaError, toJson } from './index';

const module = (name, body) => ({
  file: `${name}.yang`,
  text: `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name[0]};\n${body}\n}`,
});
const read = (schema, data) => toJson(readJson(schema.root, parseExactJson(JSON.stringify(data))));
const names = (node) => [...node.children.keys()];

describe('compiling', () => {
  it('takes an import at the revision that it names, or else the newest', () => {
    const types = (revision, range) => ({
      ...module('types', `revision ${revision}; typedef size { type uint8 { range "${range}"; } }`),
      file: `types@${revision}.yang`,
    });
    const schema = compileSchema([
      types('2020-01-01', '1..5'),
      types('2021-01-01', '1..9'),
      module('old', 'import types { prefix t; revision-date 2020-01-01; } leaf a { type t:size; }'),
      module('new', 'import types { prefix t; } leaf b { type t:size; }'),
    ]);
    expect(read(schema, { b: 9 })).toEqual({ b: 9 });
    expect(() => read(schema, { a: 9 })).toThrow('/a: 9 is outside the range 1..5');
  });

  it('joins submodules to their module', () => {
    const part = 'submodule part { belongs-to main { prefix m; } grouping g { leaf x { type m:word; } } }';
    const main = module(
      'main',
      'include part; typedef word { type string { length 2; } } container c { uses g; }',
    );
    const schema = compileSchema([main, { file: 'part.yang', text: part }]);
    expect(() => read(schema, { c: { x: 'abc' } })).toThrow('/c/x: "abc" is outside the length 2');
  });

  it('applies refinements, augments and deviations, and qualifies only names that clash', () => {
    const schema = compileSchema([
      module(
        'base',
        `grouping g { container inner { leaf x { type int8; } leaf gone { type string; } } }
         container top { uses g { refine inner/x { default 3; } augment inner { leaf y { type string; } } } }`,
      ),
      module(
        'more',
        `import base { prefix b; }
         augment /b:top/b:inner/m:deep { leaf z { type string; } }
         augment /b:top/b:inner { leaf x { type string; } container deep; }
         deviation /b:top/b:inner/b:gone { deviate not-supported; }
         deviation /b:top/b:inner/b:y { deviate replace { type boolean; } }`,
      ),
    ]);
    const inner = schema.root.children.get('top').children.get('inner');
    expect(names(inner)).toEqual(['x', 'y', 'more:x', 'deep']);
    expect(inner.children.get('x').defaults).toEqual([3]);
    expect(read(schema, { top: { inner: { y: 'true', 'm:x': 1, deep: { z: 'z' } } } })).toEqual({
      top: { inner: { y: true, 'more:x': '1', deep: { z: 'z' } } },
    });
  });

  it('leaves out what features switch off', () => {
    const body = `feature a; feature b { if-feature a; }
      leaf x { if-feature "b or not a"; type string; } leaf y { if-feature "a and not b"; type string; }`;
    const withFeatures = (...on) =>
      names(compileSchema([module('m', body)], (_, name) => on.includes(name)).root);
    expect([withFeatures('a', 'b'), withFeatures('a'), withFeatures('b')]).toEqual([['x'], ['y'], ['x']]);
  });

  it('keeps a model usable whose leafref leads nowhere, and notes the flaw', () => {
    const schema = compileSchema([module('m', 'leaf x { type leafref { path "/nothing"; } }')]);
    expect(schema.flaws.map(({ message }) => message)).toEqual([
      expect.stringContaining('m.yang:2: the leafref'),
    ]);
    expect(read(schema, { x: 'any' })).toEqual({ x: 'any' });
  });

  const doubling = Array.from(
    { length: 30 },
    (_, n) => `grouping g${n} { container a { uses g${n + 1}; } container b { uses g${n + 1}; } }`,
  );
  it.each([
    ['import gone { prefix g; }', 'module gone is not among the files'],
    ['leaf x { type nope; }', 'there is no typedef nope'],
    ['leaf x { type q:nope; }', 'the prefix "q" is not imported'],
    ['leaf x;', 'leaf x needs "type"'],
    ['leaf x { type string; key y; }', '"key" is not allowed in leaf x'],
    ['leaf x { type string; } leaf x { type string; }', 'leaf x has a sibling of the same name'],
    ['typedef a { type b; } typedef b { type a; }', 'type b depends on itself'],
    ['grouping g { container c { uses g; } } uses g;', 'grouping g uses itself'],
    ['identity a { base a; }', 'identity a depends on itself'],
    ['list l { key k; leaf x { type string; } }', 'list l has no leaf k'],
    ['leaf x { type uint8 { range "0..300"; } }', 'the range "0..300" goes beyond 0..255'],
    ['leaf x { type string { pattern "[a"; } }', 'the pattern "[a" is not valid'],
    ['leaf x { type string; must "a +"; }', '"a +" is not valid XPath'],
    ['augment /nothing { leaf x { type string; } }', 'the target of augment /nothing does not exist'],
    ['container c {'.repeat(200), 'statements are nested deeper than 128 levels'],
    [`${doubling.join(' ')} grouping g30; uses g0;`, 'the schema expands to over 300000 nodes'],
  ])('names the file and line of a fault (%#)', (body, message) => {
    expect(() => compileSchema([module('m', body)])).toThrow(`m.yang:2: ${message}`);
  });

  it('answers damaged modules with a schema or a SchemaError, and nothing else', () => {
    const { text } = module(
      'm',
      `feature f; identity i; identity j { base i; } extension e { argument a; }
       typedef t { type union { type int8 { range "1..5 | 7"; } type enumeration { enum a { value 1; } } } default 1; }
       grouping g { leaf k { type string { length "1..max"; pattern '[a-z-[b]]{1,3}\\d*(x|y)'; } } m:e "x"; }
       container c { presence "p" + 'q'; must "count(l[k = current()/r]) > -1 or not(d)"; /* note */
         list l { key "k"; unique "n"; uses g { refine k { description "d"; } } leaf n { type t; } max-elements 3; }
         leaf r { type leafref { path "../l/k"; } } leaf d { if-feature "not f"; type decimal64 { fraction-digits 2; } }
         choice h { default one; case one { leaf-list b { type bits { bit x; } } } anydata y; } action go { input { uses g; } } }
       augment "/m:c" { when "derived-from(z, 'm:i')"; leaf z { type identityref { base i; } default j; } }
       deviation /c/l { deviate replace { max-elements 4; } }`,
    );
    const tokens = text.split(/(?<=[\s;{}"'])/);
    const spot = fc.nat(tokens.length - 1);
    const replacement = fc.oneof(
      spot.map((index) => tokens[index]),
      fc.constant(''),
      fc.string({ maxLength: 3 }),
    );
    const outcomes = { compiled: 0, refused: 0 };
    fc.assert(
      fc.property(fc.array(fc.tuple(spot, replacement), { minLength: 1, maxLength: 3 }), (changes) => {
        const damaged = changes.reduce((all, [index, token]) => all.with(index, token), tokens).join('');
        try {
          compileSchema([{ file: 'm.yang', text: damaged }]);
          outcomes.compiled++;
        } catch (error) {
          if (!(error instanceof SchemaError)) throw error;
          outcomes.refused++;
        }
      }),
      { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) },
    );
    expect(Math.min(outcomes.compiled, outcomes.refused)).toBeGreaterThan(50);
  });
});
