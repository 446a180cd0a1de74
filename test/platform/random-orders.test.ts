import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import {
  holdings,
  INVENTORY,
  onboard,
  placeStandard,
  plainPackage,
  runStandard,
  STANDARD_ORDERS,
  standardItem,
  standardOrderEnd,
  TestPlatform,
} from '@trunkline/testing';
import fc from 'fast-check';

const SEED = Number(process.env.TRUNKLINE_TEST_SEED ?? 20261220);
const ORDERS = Number(process.env.TRUNKLINE_TEST_ORDERS ?? 40);

const plannedItem = fc.record({
  action: fc.constantFrom('add', 'add', 'add', 'add', 'delete', 'modify', 'noChange'),
  fate: fc.constantFrom('fine', 'fine', 'slow', 'slow', 'flaky', 'doomed'),
  reliesOn: fc.array(fc.nat(), { maxLength: 2 }),
});
const scenario = fc.record({
  items: fc.array(plannedItem, { minLength: 1, maxLength: 5 }),
  moves: fc.array(
    fc.record({
      afterMs: fc.integer({ min: 0, max: 700 }),
      move: fc.constantFrom('hold', 'resume', 'cancel', 'add', 'withdraw'),
    }),
    { minLength: 1, maxLength: 4 },
  ),
});

let api, specification;
beforeAll(async () => {
  api = await TestPlatform.start();
  // A network's stack is named after its service, so a fault can aim at one item.
  const nodes =
    'lan: {type: trunkline.nodes.Network}, vnf: {type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}}';
  specification = (await onboard(api, plainPackage('small', nodes))).uuid;
});
afterAll(() => api.stop());

const MOVES = {
  hold: () => ({ state: 'held' }),
  resume: () => ({ state: 'inProgress' }),
  cancel: () => ({ state: 'cancelled' }),
  add: (items) => ({
    serviceOrderItem: [
      ...items,
      standardItem({ id: `new${items.length}`, specification, reliesOn: [items[0].id] }),
    ],
  }),
  withdraw: (items) => ({ serviceOrderItem: items.slice(0, -1) }),
};

/** Resolves to the ended order, and the services that it found. */
async function play({ items, moves }, number) {
  const nameOf = (index) => `o${number}i${index}-${items[index].fate}`;
  const standing = items.flatMap(({ action }, index) =>
    action === 'add' ? [] : standardItem({ id: `${index}`, specification, name: `o${number}i${index}` }),
  );
  const made = standing.length > 0 ? (await runStandard(api, standing)).serviceOrderItem : [];
  const found = new Map(made.map(({ id, service }) => [id, service.id]));
  const id = await placeStandard(
    api,
    items.map(({ action, reliesOn }, index) =>
      standardItem({
        id: `${index}`,
        action,
        specification,
        serviceId: found.get(`${index}`),
        name: action === 'add' || action === 'modify' ? nameOf(index) : undefined,
        reliesOn: index === 0 ? [] : reliesOn.map((other) => `${other % index}`),
      }),
    ),
  );
  const path = `${STANDARD_ORDERS}/${id}`;
  for (const { afterMs, move } of moves) {
    await sleep(afterMs);
    const { status } = await api.patch(path, MOVES[move]((await api.get(path)).body.serviceOrderItem));
    expect([200, 400, 409]).toContain(status);
  }
  // A refused cancellation returns a held order to being held.
  while (!(await api.get(path)).body.completionDate)
    await Promise.all([api.patch(path, MOVES.resume()), sleep(300)]);
  return { order: await standardOrderEnd(api, id), found };
}

/** A modify whose create has failed has deleted its service; an item that never started has left its service alone. */
function serviceRemains({ action, state, errorMessage = [] }) {
  if (action === 'add') return state === 'completed';
  if (action === 'delete') return state !== 'completed';
  return !errorMessage.some(({ code }) => code === '505');
}

it(`ends every order in a state that matches the inventory (seed ${SEED})`, async () => {
  await api.put('/sandbox/faults', [
    { operation: 'createStack', nameContains: 'doomed', fail: 'permanent' },
    { operation: 'createStack', nameContains: 'flaky', fail: 'transient', times: 4 },
    { operation: 'createStack', nameContains: 'slow', delayMs: 600 },
  ]);
  const scenarios = fc.sample(scenario, { seed: SEED, numRuns: ORDERS, unbiased: true }).entries();
  const results = [];
  await Promise.all(
    Array.from({ length: 10 }, async () => {
      for (const [number, each] of scenarios) results.push(await play(each, number));
    }),
  );

  const expected = [];
  for (const { order } of results) {
    const states = order.serviceOrderItem.map(({ state }) => state);
    expect(states.filter((state) => !['completed', 'failed', 'cancelled'].includes(state))).toEqual([]);
    const built = order.serviceOrderItem.filter(
      ({ action, state }) => action !== 'noChange' && state === 'completed',
    );
    if (order.state === 'cancelled') expect(built).toEqual([]);
    else
      expect(order.state).toBe(
        !states.includes('failed') ? 'completed' : states.includes('completed') ? 'partial' : 'failed',
      );
    expected.push(...order.serviceOrderItem.filter(serviceRemains).map(({ service }) => service.id));
  }
  const listed = (await api.get(`${INVENTORY}/service?state=active`)).body.map(({ id }) => id);
  const {
    stacks,
    'service-instance': services,
    'generic-vnf': vnfs,
    topologies,
    names,
  } = await holdings(() => api);
  expect(listed.sort()).toEqual(expected.sort());
  expect([stacks / 2, services, vnfs, topologies, names / 4]).toEqual(Array(5).fill(expected.length));
  expect(results.map(({ order }) => order.state)).toEqual(
    expect.arrayContaining(['completed', 'partial', 'cancelled']),
  );
  expect(api.output).not.toContain('"level":"error"');
}, 600_000);
