import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { aaiEvents } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { Lifecycle } from '@trunkline/runtime';
import { ORDERS, startListener, TestPlatform, until } from '@trunkline/testing';
import { reference, referenceJson } from './reference';

const NBI = '/nbi/api/v4';
let api;
beforeAll(async () => {
  api = await TestPlatform.start();
});
afterAll(() => api.stop());

const get = async (path) => (await api.get(NBI + path)).body;

describe("ONAP's samples", () => {
  it('of a specification are created, or refused for what they lack', async () => {
    const [whole, lacking] = referenceJson('nbi/requests/serviceSpecification.json');
    const post = (body, headers = { user_id: 'cs0008' }) =>
      api.post(`${NBI}/serviceSpecification`, body, headers);
    expect([(await post(whole, {})).status, (await post(lacking)).status]).toEqual([400, 400]);
    const { status, body } = await post(whole);
    expect([status, body.lifecycleStatus, body.serviceSpecCharacteristic.length]).toEqual([
      201,
      'NOT_CERTIFIED_CHECKOUT',
      4,
    ]);
  });

  it('of a package give the specification that ONAP gives', async () => {
    const {
      body: { uuid, name },
    } = await api.post(
      '/sdc/v1/catalog/packages',
      reference('nbi/csar/service-Sotnvpninfraservice-csar.csar'),
    );
    const specification = await get(`/serviceSpecification/${uuid}`);
    expect(specification).toMatchObject({
      '@type': 'ONAPservice',
      relatedParty: { role: 'lastUpdater' },
      serviceSpecCharacteristic: {
        name: `${name}_ServiceCharacteristics`,
        serviceSpecCharacteristicValue: {
          '@schemaLocation': `/serviceSpecification/${uuid}/specificationInputSchema`,
        },
      },
    });
    expect(
      specification.resourceSpecification
        .map(({ id, modelCustomizationId }) => `${id.slice(0, 8)} ${modelCustomizationId}`)
        .sort(),
    ).toEqual([
      '218df3c3 b44071c8-04fd-4d6b-b6af-772cbfaa1129',
      '81b9430b c3612284-6c67-4d8c-8b41-b699cc90e76d',
    ]);
    const { properties } = (await get(`/serviceSpecification/${uuid}/specificationInputSchema`))
      .ServiceCharacteristics;
    const inputs = Object.values(properties);
    expect([
      inputs.length,
      inputs.filter(({ type }) => type === 'boolean').length,
      properties.sotnconnectivity0_COS.default,
    ]).toEqual([14, 4, 'standard']);
  });

  it('of an order whose relationship has no type is refused', async () => {
    expect(
      await api.post(ORDERS, reference('nbi/requests/serviceOrder_create_in_completed.json')),
    ).toMatchObject({
      status: 400,
      body: { description: expect.stringContaining('RelationshipType type cannot be null') },
    });
  });

  it("of A&AI's events and of a partner's event reach a listener", async () => {
    const listener = await startListener();
    const types = [
      'ServiceCreation',
      'ServiceAttributeValueChange',
      'ServiceRemove',
      'ServiceOrderStateChange',
    ].map((each) => `${each}Notification`);
    await api.post(`${NBI}/hub`, { callback: listener.url, query: `eventType=${types.join()}` });
    const database = await Database.open(api.database.url, []);
    const events = referenceJson('nbi/events/dmaap_get_aaievents.json').response.jsonBody.map((text) =>
      JSON.parse(text),
    );
    await database.transaction((transaction) =>
      new EventBus(database, new Lifecycle(), []).publish(transaction, aaiEvents, ...events),
    );
    await database.close();
    await until(() => listener.events.length === 3);
    const [relayed] = referenceJson('nbi/events/Event.json');
    expect([
      (await api.post(`${NBI}/listener`, relayed)).status,
      (await api.post(`${NBI}/listener`, {})).status,
    ]).toEqual([200, 400]);
    await until(() => listener.events.length === 4);
    await listener.close();
    expect(listener.events.map(({ eventType }) => eventType)).toEqual(types);
    expect([listener.events[0].event, listener.events[3].event]).toMatchObject([
      {
        id: 'new-test5',
        href: 'service/new-test5',
        type: 'service-instance',
        state: 'assigned',
        relatedParty: { id: 'testcustomer2', name: 'testcustomer2' },
      },
      relayed.event,
    ]);
  });
});
