import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { zipOf } from '@trunkline/archive';
import type { SdcClient } from '@trunkline/clients';
import { DomainError, isTransient, log, messageOf } from '@trunkline/runtime';
import { EXAMPLES } from '../installation';

/** Onboards the example services. Those that the catalog already has are left as they are. */
export async function onboardExamples(sdc: SdcClient): Promise<void> {
  const folders = (await readdir(EXAMPLES, { withFileTypes: true })).filter((entry) => entry.isDirectory());
  for (const { name } of folders) {
    try {
      const { distributionStatus } = await sdc.onboard(await zipOf(join(EXAMPLES, name)));
      if (distributionStatus !== 'DISTRIBUTED')
        throw new DomainError('unavailable', `SO or A&AI has not loaded ${name} yet`);
    } catch (error) {
      if (isTransient(error)) throw error;
      // An example that somebody has edited must not keep the platform down.
      log.warn({ reason: messageOf(error) }, `the example ${name} was not onboarded`);
    }
  }
}
