import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePort } from '@trunkline/runtime';
import { endProcess, temporaryFolder, until } from '@trunkline/testing';
import { PEER_CACHE } from './peer-cache';

const JAVA = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', join(PEER_CACHE, 'kafka/*')];

/** One Apache Kafka broker in KRaft mode, on loopback. */
export async function startKafka() {
  const folder = temporaryFolder();
  const [port, controllerPort] = [await freePort(), await freePort()];
  const config = join(folder, 'server.properties');
  const properties = {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@127.0.0.1:${controllerPort}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: `PLAINTEXT://127.0.0.1:${port},CONTROLLER://127.0.0.1:${controllerPort}`,
    'log.dirs': join(folder, 'data'),
    'num.partitions': 3,
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
  };
  writeFileSync(
    config,
    Object.entries(properties)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  execFileSync(
    'java',
    [...JAVA, 'kafka.tools.StorageTool', 'format', '-t', 'dHJ1bmtsaW5lLXRlc3RzIQ', '-c', config],
    { stdio: 'pipe' },
  );

  let broker: ChildProcess | undefined;
  const launch = async (): Promise<void> => {
    const child = (broker = spawn('java', [...JAVA, 'kafka.Kafka', config], { stdio: 'ignore' }));
    await until(async () => {
      if (child.exitCode !== null) throw new Error(`Kafka ended with ${child.exitCode}`);
      const socket = connect(port, '127.0.0.1');
      return once(socket, 'connect').then(
        () => socket.destroy(),
        () => false,
      );
    });
  };
  const halt = (): Promise<void> => endProcess(broker);
  await launch();
  return {
    address: `127.0.0.1:${port}`,
    launch,
    halt,
    stop: () => halt().then(() => rmSync(folder, { recursive: true })),
  };
}
