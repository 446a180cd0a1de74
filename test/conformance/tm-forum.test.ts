import { afterAll, beforeAll, expect, it } from '@jest/globals';
import {
  CATALOG,
  EDGE_FIREWALL,
  INVENTORY,
  item,
  LOG_STORE,
  onboard,
  ORDERING,
  placeStandard,
  plainPackage,
  runOrder,
  runStandard,
  stackNamed,
  STANDARD_ORDERS,
  standardItem,
  standardOrderEnd,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { reference, referenceJson } from './reference';

const CONTRACTS = {
  [ORDERING]: referenceJson('nbi/tmf/TMF641-ServiceOrdering-v4.1.0.swagger.json'),
  [CATALOG]: referenceJson('nbi/tmf/TMF633-ServiceCatalog-v4.0.0.swagger.json'),
  [INVENTORY]: referenceJson('nbi/tmf/TMF638-ServiceInventory-v4.0.0.swagger.json'),
};
// The contract requires an `id` here that it does not define.
delete CONTRACTS[ORDERING].definitions.ServiceOrderItemRef.required;

const ajv = addFormats(new Ajv({ strict: false, allErrors: true, logger: false }));
for (const [base, { definitions }] of Object.entries(CONTRACTS)) ajv.addSchema({ definitions }, base);

function faultsIn(base, schema, value) {
  const validate = ajv.compile(JSON.parse(JSON.stringify(schema).replace('#/', `${base}#/`)));
  return validate(value)
    ? []
    : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

let api;
const listeners = {};
const answered = new Set();
const faults = [];

/** Every call to a standard path, also those of the test library, is held against its operation. */
function checkAnswer(method, url, { status, body }) {
  const base = Object.keys(CONTRACTS).find((each) => url.startsWith(each));
  if (!base) return;
  const path = url
    .slice(base.length)
    .split('?')[0]
    .replace(/^(\/\w+)\/.+/, '$1/{id}');
  const response = CONTRACTS[base].paths[path][method.toLowerCase()].responses[status];
  const call = `${method} ${path} ${status}`;
  answered.add(call);
  if (!response) faults.push(`${call} is not in the contract`);
  else if (response.schema)
    faults.push(...faultsIn(base, response.schema, body).map((fault) => `${call}: ${fault}`));
}

beforeAll(async () => {
  api = await TestPlatform.start();
  const send = api.send.bind(api);
  api.send = async (method, url, ...rest) => {
    const answer = await send(method, url, ...rest);
    checkAnswer(method, url, answer);
    return answer;
  };
  for (const base of Object.keys(CONTRACTS)) {
    listeners[base] = await startListener();
    await api.post(`${base}/hub`, { callback: listeners[base].url });
  }
});
afterAll(() => Promise.all([api.stop(), ...Object.values(listeners).map((each) => each.close())]));

const FULL_ORDER = {
  externalId: 'full',
  priority: 1,
  description: null,
  category: 'all fields',
  notificationContact: 'desk',
  requestedStartDate: '2020-01-01',
  requestedCompletionDate: '2020-01-02T03:04:05.678901+02:00',
  note: [{ text: 'a note', date: '2020-01-01' }],
  relatedParty: [{ id: 'acme', role: 'customer' }],
  externalReference: [{ name: 'ticket' }],
  orderRelationship: [{ id: 'earlier', relationshipType: 'follows' }],
};

it('answers and notifies as the contracts say, through the whole life of orders, services and specifications', async () => {
  for (const file of [
    'sdc/csar/service-AdiodVmxVpeBvService-csar.csar',
    'nbi/csar/service-Sotnvpninfraservice-csar.csar',
  ])
    await api.post('/sdc/v1/catalog/packages', reference(file));
  await onboard(api, plainPackage('plain'));
  const draft = {
    name: 'draft',
    specCharacteristic: [{ name: 'speed', valueType: 'integer' }],
    relatedParty: [{ id: 'me' }],
  };
  for (const body of [draft, draft, {}]) await api.post(`${CATALOG}/serviceSpecification`, body);

  await api.put('/sandbox/faults', [
    { operation: 'createStack', nameContains: 'doomed', fail: 'permanent' },
    { operation: 'createStack', nameContains: 'slow', delayMs: 1500 },
  ]);
  const place = [{ role: 'site', name: 'RegionOne' }];
  const {
    serviceOrderItem: [{ service }],
  } = await runStandard(
    api,
    [
      {
        ...standardItem({ values: { flavor: 'large' }, service: { place } }),
        serviceOrderItem: [standardItem({ id: '1.1', specification: LOG_STORE })],
      },
      standardItem({ id: '2', name: 'doomed', reliesOn: ['1'] }),
      standardItem({ id: '3', reliesOn: ['2'] }),
    ],
    FULL_ORDER,
  );
  const party = { relatedParty: FULL_ORDER.relatedParty };
  await runStandard(
    api,
    standardItem({ action: 'modify', serviceId: service.id, service: { state: 'inactive' } }),
    party,
  );
  await runOrder(api, [item({ values: { flavor: 'small' } }), item({ id: 'B', reliesOn: ['nobody'] })], {
    relatedParty: [{ id: 'onap', role: 'ONAPcustomer' }],
  });
  const rejected = await runStandard(api, standardItem({ specification: 'none' }));

  const slow = await placeStandard(api, standardItem({ name: 'slow' }));
  await stackNamed(api, 'slow');
  for (const change of [
    { state: 'held' },
    { description: 'amended' },
    { state: 'completed' },
    { state: 'inProgress' },
  ])
    await api.patch(`${STANDARD_ORDERS}/${slow}`, change);
  const cancel = (id) =>
    api.post(`${ORDERING}/cancelServiceOrder`, { serviceOrder: { id }, cancellationReason: 'no' });
  await cancel(slow);
  await standardOrderEnd(api, slow);
  await cancel(slow);
  await api.post(STANDARD_ORDERS, {});

  for (const list of [
    STANDARD_ORDERS,
    `${ORDERING}/cancelServiceOrder`,
    `${CATALOG}/serviceSpecification`,
    `${INVENTORY}/service`,
  ]) {
    for (const { id } of [...(await api.get(list)).body, { id: 'none' }]) await api.get(`${list}/${id}`);
    await api.get(`${list}?limit=many`);
  }
  await runStandard(api, standardItem({ action: 'delete', serviceId: service.id }), party);
  await api.delete(`${STANDARD_ORDERS}/${rejected.id}`);
  await api.post(`${INVENTORY}/service`, {});
  await api.patch(`${CATALOG}/serviceSpecification/${EDGE_FIREWALL}`, {});

  const typesHeard = () =>
    new Set(Object.values(listeners).flatMap(({ events }) => events.map(({ eventType }) => eventType)));
  await until(() => typesHeard().has('ServiceOrderDeleteEvent') && typesHeard().has('ServiceDeleteEvent'));
  for (const [base, { events }] of Object.entries(listeners)) {
    for (const event of events)
      faults.push(
        ...faultsIn(base, { $ref: `#/definitions/${event.eventType}` }, event).map(
          (fault) => `${event.eventType}: ${fault}`,
        ),
      );
  }
  expect([...new Set(faults)]).toEqual([]);
  expect([...typesHeard()].sort()).toEqual([
    'CancelServiceOrderCreateEvent',
    'CancelServiceOrderStateChangeEvent',
    'ServiceAttributeValueChangeEvent',
    'ServiceCreateEvent',
    'ServiceDeleteEvent',
    'ServiceOrderAttributeValueChangeEvent',
    'ServiceOrderCreateEvent',
    'ServiceOrderDeleteEvent',
    'ServiceOrderJeopardyEvent',
    'ServiceOrderStateChangeEvent',
    'ServiceSpecificationCreateEvent',
    'ServiceStateChangeEvent',
  ]);
  expect([...answered]).toEqual(
    expect.arrayContaining([
      'PATCH /serviceOrder/{id} 200',
      'POST /cancelServiceOrder 201',
      'GET /cancelServiceOrder/{id} 200',
      'POST /serviceSpecification 201',
      'GET /service/{id} 200',
      'GET /service/{id} 404',
    ]),
  );
});

it('would notice a fault', () => {
  expect(
    faultsIn(ORDERING, { $ref: '#/definitions/ServiceOrder' }, { state: 'lost', description: null }),
  ).toHaveLength(2);
});
