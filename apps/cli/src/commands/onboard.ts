import { zipOf } from '@trunkline/archive';
import type { CatalogServiceDetails } from '@trunkline/contracts';
import { remoteAt } from '../remote/remote';

const OUTCOMES: Record<number, string> = {
  200: 'was onboarded before',
  201: 'is onboarded',
  202: 'is stored, but SO or A&AI has not loaded it yet',
};

export async function onboard(path: string, options: { url?: string }): Promise<void> {
  const call = { body: await zipOf(path), headers: { 'content-type': 'application/zip' } };
  const reply = await remoteAt(options.url).call('POST', '/sdc/v1/catalog/packages', call);
  const { name, version, uuid, resources = [], warnings = [] } = reply.json() as CatalogServiceDetails;
  console.log(`${name} ${version} ${OUTCOMES[reply.status] ?? ''}. Its serviceSpecification.id is ${uuid}`);
  for (const resource of resources)
    console.log(`  ${resource.resoucreType.padEnd(4)} ${resource.resourceInstanceName}`);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (reply.status === 202) process.exitCode = 1;
}
