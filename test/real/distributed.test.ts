import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { startEmbeddedPostgres } from '@trunkline/database';
import { kafkaJs } from '@trunkline/events';
import { freePort } from '@trunkline/runtime';
import {
  holdings,
  item,
  onboard,
  orderEnd,
  ORDERS,
  plainPackage,
  temporaryFolder,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { expectOrderLifeCycle } from '../order-life-cycle';
import { startKafka } from './kafka-broker';

const APPS = ['nbi', 'so', 'sdc', 'aai', 'naming', 'sdnc', 'sandbox'];
const folder = temporaryFolder();
const processes = {};
let kafka, postgres, client;

beforeAll(async () => {
  [kafka, postgres] = await Promise.all([startKafka(), startEmbeddedPostgres(folder)]);
  const settings = {
    DATABASE_URL: postgres.url,
    KAFKA_BROKERS: kafka.address,
    TRUNKLINE_DATABASE_POOL_SIZE: '6',
  };
  for (const app of APPS) {
    processes[app] = new TestPlatform(await freePort(), [app], settings);
    settings[`TRUNKLINE_${app.toUpperCase()}_URL`] = processes[app].url;
  }
  // In no particular order: each waits for those that it needs.
  await Promise.all(APPS.map((app) => processes[app].launch()));
  const { Kafka, logLevel } = kafkaJs();
  client = new Kafka({ brokers: [kafka.address], logLevel: logLevel.NOTHING });
}, 240_000);

afterAll(async () => {
  await Promise.all(Object.values(processes).map((each) => each.stop()));
  await Promise.all([kafka?.stop(), postgres?.stop()]);
  rmSync(folder, { recursive: true });
});

describe('the apps as separate processes on Kafka', () => {
  it('take an order through its whole life', () => expectOrderLifeCycle((app) => processes[app]));

  it("publish under ONAP's topic names", async () => {
    const consumer = client.consumer({ groupId: 'outsider', maxWaitTimeInMs: 200 });
    const first = {};
    const topics = ['AAI-EVENT', 'SDC-DISTR-NOTIF-TOPIC-AUTO', 'SDC-DISTR-STATUS-TOPIC-AUTO'];
    await consumer.subscribe({ topics, fromBeginning: true });
    await consumer.run({
      eachMessage: async ({ topic, message }) => {
        const event = JSON.parse(message.value);
        // Each artifact's statuses come before the component's own.
        if (!event.status || event.status.startsWith('COMPONENT_DONE')) first[topic] ??= event;
      },
    });
    await until(() => Object.keys(first).length === 3).finally(() => consumer.disconnect());
    expect(topics.map((topic) => first[topic])).toMatchObject([
      { 'event-header': { 'event-type': 'AAI-EVENT' } },
      { serviceArtifacts: [{ artifactType: 'TOSCA_CSAR' }] },
      { status: 'COMPONENT_DONE_OK' },
    ]);
  });

  it('park a message that is not JSON', async () => {
    const producer = client.producer({ createPartitioner: kafkaJs().Partitioners.DefaultPartitioner });
    await producer.connect();
    await producer.send({ topic: 'SO-REQUEST-STATUS', messages: [{ value: 'gibberish' }] });
    await producer.disconnect();
    expect(await until(async () => (await processes.nbi.get('/events/parked')).body[0])).toMatchObject({
      payload: 'gibberish',
      queue: 'nbi.SO-REQUEST-STATUS',
    });
  });

  it('lose no order while the broker is down and SO is killed', async () => {
    await kafka.halt();
    const answers = await Promise.all(
      Array.from({ length: 10 }, () => processes.nbi.post(ORDERS, { orderItem: [item()] })),
    );
    await until(async () => (await processes.sandbox.get('/sandbox/stacks')).body.length > 0);
    await processes.so.halt('SIGKILL');
    await Promise.all([kafka.launch(), processes.so.launch()]);
    const orders = await Promise.all(answers.map(({ body }) => orderEnd(processes.nbi, body.id, 120_000)));
    expect(orders.map(({ state }) => state)).toEqual(Array(10).fill('completed'));
    expect(await holdings((app) => processes[app])).toMatchObject({
      stacks: 30,
      names: 50,
      'service-instance': 10,
    });
  }, 240_000);

  it('distribute a package again once the broker is back', async () => {
    expect((await onboard(processes.sdc, plainPackage('after-the-outage'))).distributionStatus).toBe(
      'DISTRIBUTED',
    );
  });
});
