import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ASLCM, type RegisteredCluster } from '@trunkline/contracts';
import { embedFiles, readKubeconfig, writeKubeconfig } from '@trunkline/kubernetes';
import { DomainError } from '@trunkline/runtime';
import { remoteAt } from '../remote/remote';

const CLUSTERS = `${ASLCM}/clusterconfigs`;
const PAGE_SIZE = 100;

type AddOptions = Partial<Record<'url' | 'name' | 'context' | 'owner' | 'tenant' | 'labels', string>> & {
  replace?: boolean;
};

/** Only the one context leaves this machine. */
export async function addCluster(file: string, options: AddOptions): Promise<void> {
  const { name, owner: cloudOwner, tenant: tenantId, labels, replace } = options;
  if (replace && !name) throw new DomainError('invalid', '--replace needs --name');
  const connection = await embedFiles(readKubeconfig(await readFile(file), options.context), dirname(file));
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries({ name, cloudOwner, tenantId, labels }))
    if (value) query.set(key, value);
  const cluster = await remoteAt(options.url).json<RegisteredCluster>(
    replace ? 'PUT' : 'POST',
    `${CLUSTERS}${replace ? `/${encodeURIComponent(name ?? '')}` : ''}?${query.toString()}`,
    { body: Buffer.from(writeKubeconfig(connection)) },
  );
  console.log(
    `Kubernetes ${cluster.version ?? ''} at ${cluster.server} is the cloud region ${regionOf(cluster)}.`,
  );
  console.log(`Order into it with --region ${cluster.cloudRegion}, or with the characteristic cloudRegion.`);
}

export async function listClusters(options: { url?: string }): Promise<void> {
  const remote = remoteAt(options.url);
  for (let page = 0, count = PAGE_SIZE; count === PAGE_SIZE; page++) {
    const clusters = await remote.json<RegisteredCluster[]>(
      'GET',
      `${CLUSTERS}?page=${page}&size=${PAGE_SIZE}`,
    );
    for (const cluster of clusters) console.log([cluster.name, regionOf(cluster), cluster.server].join('  '));
    count = clusters.length;
  }
}

export async function removeCluster(name: string, options: { url?: string }): Promise<void> {
  await remoteAt(options.url).call('DELETE', `${CLUSTERS}/${encodeURIComponent(name)}`);
  console.log(`${name} is no longer registered. Its cloud region stays in A&AI.`);
}

const regionOf = ({ cloudOwner, cloudRegion }: RegisteredCluster): string => `${cloudOwner}/${cloudRegion}`;
