import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { kafkaJs } from '@trunkline/events';
import { CpsDataspace, SITE_MODEL, TestPlatform, until } from '@trunkline/testing';
import { startKafka } from './kafka-broker';
import { runOnapsdk } from './onapsdk';

let kafka, api;
beforeAll(async () => {
  kafka = await startKafka();
  api = await TestPlatform.start(['cps'], { KAFKA_BROKERS: kafka.address, TRUNKLINE_CPS_EVENTS: 'all' });
}, 240_000);
afterAll(async () => {
  await api?.stop();
  await kafka?.stop();
});

it("serves every call of onapsdk's CPS module", async () => {
  const model = join(api.folder, 'sites.yang');
  writeFileSync(model, SITE_MODEL);
  expect(await runOnapsdk(api, 'cps.py', model)).toEqual({
    modules: ['sites'],
    anchors: ['north', 'south'],
    site: [
      {
        's:site': {
          name: 'north',
          rack: [
            { id: 'a', tags: ['cold'] },
            { id: 'b', height: 42 },
          ],
        },
      },
    ],
    query: [{ 's:rack': { id: 'b', height: 42, door: { locked: true } } }],
    deleted: true,
  });
});

it('publishes a change on Kafka as a CloudEvent', async () => {
  const space = await CpsDataspace.create(api, 'heard', { sites: SITE_MODEL });
  await space.anchor('sites', { site: {} }, 'one');
  const { Kafka, logLevel } = kafkaJs();
  const consumer = new Kafka({ brokers: [kafka.address], logLevel: logLevel.NOTHING }).consumer({
    groupId: 'outsider',
  });
  const messages = [];
  await consumer.subscribe({ topic: 'cps-data-updated-events', fromBeginning: true });
  await consumer.run({ eachMessage: async ({ message }) => void messages.push(message) });
  const { headers, value } = await until(() =>
    messages.find(({ key }) => String(key) === 'heard:one'),
  ).finally(() => consumer.disconnect());
  expect(String(headers['content-type'])).toBe('application/cloudevents+json');
  expect(JSON.parse(value)).toMatchObject({
    specversion: '1.0',
    correlationid: 'heard:one',
    data: { eventPayload: { anchorName: 'one', action: 'create', xpath: '/' } },
  });
});
