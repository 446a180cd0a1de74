import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { CpsDataspace, TestPlatform } from '@trunkline/testing';
import fc from 'fast-check';

// The same names come back at several depths, so that one path fits several places of the schema.
const MODEL = `module tree { yang-version 1.1; namespace "urn:tree"; prefix t;
  grouping values { leaf n { type int8; } leaf s { type string; } leaf-list many { type string; ordered-by user; } }
  grouping entry { leaf k { type string; } uses values; }
  container box { uses values;
    list item { key k; uses entry;
      container box { uses values; container box { uses values; } list item { key k; uses entry; } }
      list part { key k; uses entry; } } }
  list item { key k; uses entry; list part { key k; uses entry; } } }`;

const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 11),
  numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1),
});
const word = fc.constantFrom('1', '2', '01', '-1.5', "a'b", '%', '');
const values = {
  n: fc.integer({ min: -1, max: 2 }),
  s: word,
  many: fc.uniqueArray(word, { minLength: 1, maxLength: 3 }),
};
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const box = (children = {}) => some({ ...values, ...children });
const list = (children = {}) =>
  fc.uniqueArray(some({ k: word, ...values, ...children }, ['k']), {
    minLength: 1,
    maxLength: 4,
    selector: ({ k }) => k,
  });
const trees = some(
  {
    box: box({ item: list({ box: box({ box: box(), item: list() }), part: list() }) }),
    item: list({ part: list() }),
  },
  ['box'],
);

const CHILDREN = ['box', 'item', 'part'];
const prefixed = (tree) =>
  Object.fromEntries(Object.entries(tree).map(([name, value]) => [`t:${name}`, value]));

/** Every node in document order, each with the chain of nodes that leads to it. */
const chainsIn = (data, above = []) =>
  CHILDREN.flatMap((name) =>
    [data[name] ?? []].flat().flatMap((child) => {
      const chain = [...above, { name, data: child }];
      return [chain, ...chainsIn(child, chain)];
    }),
  );

function holds(data, { leaf, operator, value }) {
  return [data[leaf] ?? []].flat().some((actual) => {
    if (operator === 'contains') return String(actual).includes(value);
    if (operator === '=')
      return leaf === 'n' ? /^-?\d+$/.test(value) && Number(value) === actual : actual === String(value);
    const number = /^-?\d/.test(actual) ? Number(actual) : NaN;
    return { '<': number < value, '<=': number <= value, '>': number > value, '>=': number >= value }[
      operator
    ];
  });
}

const endsWith = (chain, steps) =>
  chain.length >= steps.length &&
  chain.slice(-steps.length).every(({ name, data }, index) => {
    const step = steps[index];
    if (name !== step.name) return false;
    if (step.or.length === 0) return name === 'box' || index === steps.length - 1;
    return step.or.some((all) => all.every((condition) => holds(data, condition)));
  });

const cut = (data, depth) =>
  Object.fromEntries(
    Object.entries(data).flatMap(([name, value]) => {
      if (!CHILDREN.includes(name)) return [[name, value]];
      if (depth === 0) return [];
      return [[name, name === 'box' ? cut(value, depth - 1) : value.map((entry) => cut(entry, depth - 1))]];
    }),
  );

function evaluate(tree, { anywhere, steps, text, contains, ancestor, attribute, depth }) {
  const chains = chainsIn(tree);
  let found = chains.filter(
    (chain) =>
      (anywhere || chain.length === steps.length) &&
      endsWith(chain, steps) &&
      [text, contains].every((condition) => !condition || holds(chain.at(-1).data, condition)),
  );
  if (ancestor) {
    const above = new Set(found.flatMap((chain) => chain.slice(0, -1)));
    found = chains.filter((chain) => above.has(chain.at(-1)) && endsWith(chain, ancestor));
  }
  const nodes = found.map((chain) => chain.at(-1));
  if (!attribute) return nodes.map(({ name, data }) => ({ [`t:${name}`]: cut(data, depth) }));
  const distinct = new Set(nodes.map(({ data }) => JSON.stringify(data[attribute])).filter(Boolean));
  return [...distinct].map((value) => ({ [attribute]: JSON.parse(value) }));
}

function pathOf({ anywhere, steps, text, contains, ancestor, attribute }) {
  const literal = (value) => (typeof value === 'number' ? value : `'${value.replaceAll("'", "''")}'`);
  const comparison = ({ leaf, operator, value }) => `@${leaf}${operator}${literal(value)}`;
  const step = ({ name, or }) =>
    name + (or.length ? `[${or.map((all) => all.map(comparison).join(' and ')).join(' or ')}]` : '');
  return [
    (anywhere ? '//' : '/') + steps.map(step).join('/'),
    text && `/${text.leaf}[text()=${literal(text.value)}]`,
    contains && `[contains(@${contains.leaf},${literal(contains.value)})]`,
    ancestor && `/ancestor::${ancestor.map(step).join('/')}`,
    attribute && `/@${attribute}`,
  ].join('');
}

const leaf = fc.constantFrom('k', 'k', 'n', 's', 'many', 'unknown');
const test = (operator, value) => fc.record({ leaf, operator: fc.constantFrom(...operator), value });
const condition = fc.oneof(test(['='], word), test(['='], values.n), test(['<', '<=', '>', '>='], values.n));
const alternatives = fc.array(fc.array(condition, { minLength: 1, maxLength: 2 }), { maxLength: 3 });
const steps = fc
  .constantFrom(
    'box',
    'item',
    'item',
    'part',
    'box/item',
    'item/part',
    'item/box',
    'box/item/box/item',
    'box/item/box/box',
  )
  .chain((names) =>
    fc.tuple(
      ...names.split('/').map((name) =>
        fc.record({
          name: fc.constant(name),
          or: name === 'box' ? rarely(alternatives).map((or) => or ?? []) : alternatives,
        }),
      ),
    ),
  );
function rarely(arbitrary) {
  return fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, { arbitrary, weight: 1 });
}
const queries = fc.record({
  anywhere: fc.constantFrom(true, true, false),
  steps,
  text: rarely(test(['='], word)),
  contains: rarely(test(['contains'], word)),
  ancestor: rarely(steps),
  attribute: rarely(leaf),
  depth: fc.nat(4),
});

let api, space;
beforeAll(async () => {
  api = await TestPlatform.start(['cps']);
  space = await CpsDataspace.create(api, 'random', { tree: MODEL });
});
afterAll(() => api?.stop());

it('answers queries as a plain evaluation in memory does', async () => {
  const large = fc
    .sample(trees, runs(200))
    .sort((one, other) => chainsIn(other).length - chainsIn(one).length);
  const samples = await Promise.all(
    large.slice(0, 5).map(async (tree) => [tree, await space.anchor('tree', tree)]),
  );
  let nonEmpty = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(samples.length - 1), queries, async (index, query) => {
      const [tree, anchor] = samples[index];
      const expected = evaluate(tree, query);
      expect([pathOf(query), await anchor.query(pathOf(query), query.depth)]).toEqual([
        pathOf(query),
        expected,
      ]);
      if (expected.length > 0) nonEmpty++;
    }),
    runs(600),
  );
  expect(nonEmpty).toBeGreaterThan(120);
});

const contains = (data, filter) => {
  if (Array.isArray(filter)) return filter.every((item) => data?.some((one) => contains(one, item)));
  if (typeof filter !== 'object') return data === filter;
  return data !== undefined && Object.entries(filter).every(([name, value]) => contains(data[name], value));
};

it('gives back every state in history, and finds those that contain a filter', async () => {
  const item = fc.array(some({ k: word, n: values.n, part: fc.tuple(some({ s: word })) }), {
    minLength: 1,
    maxLength: 2,
  });
  const filters = some({ item, many: fc.tuple(word) }).map((content) => ({ box: content }));
  const anchor = await space.anchor('tree');
  const states = [];
  for (const { box } of fc.sample(trees, runs(40))) {
    await anchor.send('PUT', 'nodes', {}, { box });
    if (JSON.stringify(states[0]) !== JSON.stringify({ box })) states.unshift({ box });
  }
  let partial = 0;
  for (const filter of [{}, ...fc.sample(filters, runs(40))]) {
    const { body } = await anchor.history({ simplePayloadFilter: JSON.stringify(filter), pageLimit: 10_000 });
    const expected = states.filter((state) => contains(state, filter));
    expect([filter, body.records.map(({ data }) => data)]).toEqual([filter, expected.map(prefixed)]);
    if (expected.length > 0 && expected.length < states.length) partial++;
  }
  expect(partial).toBeGreaterThan(10);
});

it('turns one anchor into another by applying their delta, in each form', async () => {
  const sorted = (data) =>
    JSON.parse(
      JSON.stringify(data, (_, value) =>
        value[0]?.k === undefined ? value : value.toSorted((one, other) => (one.k < other.k ? -1 : 1)),
      ),
    );
  await fc.assert(
    fc.asyncProperty(
      trees,
      trees,
      fc.boolean(),
      fc.constantFrom('json', 'xml'),
      async (from, to, grouped, form) => {
        const [source, target] = [await space.anchor('tree', from), await space.anchor('tree', to)];
        const headers = { 'content-type': `application/${form}` };
        const query = { 'target-anchor-name': target.name, descendants: 'all', 'grouping-enabled': grouped };
        const report = await source.send('GET', 'delta', query, undefined, headers);
        expect(
          await source.send('POST', 'applyChangesInDeltaReport', {}, report.body, headers),
        ).toMatchObject({ status: 201, body: Buffer.alloc(0) });
        expect(sorted(await source.read())).toEqual(sorted(prefixed(to)));
      },
    ),
    runs(30),
  );
});
