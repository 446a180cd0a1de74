import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { TestPlatform } from '@trunkline/testing';
import { PEER_CACHE } from './peer-cache';

/** The settings that name a component. All are set, so that the client never looks for an ONAP of its own. */
const URL_SETTINGS = `
import onapsdk.configuration.global_settings as defaults
globals().update({name: PLATFORM for name in dir(defaults) if name.endswith("_URL")})
`;

/** Runs a script of `test/real/onapsdk/` with the unmodified client, and parses the JSON that it prints last. */
export async function runOnapsdk(
  platform: TestPlatform,
  script: string,
  ...args: string[]
): Promise<unknown> {
  writeFileSync(
    join(platform.folder, 'trunkline_settings.py'),
    `PLATFORM = ${JSON.stringify(platform.url)}${URL_SETTINGS}`,
  );
  const { stdout } = await promisify(execFile)(
    join(PEER_CACHE, 'onapsdk/bin/python'),
    [join(process.cwd(), 'test/real/onapsdk', script), ...args],
    {
      // The client unpacks what it downloads into its working folder.
      cwd: platform.folder,
      env: { PYTHONPATH: platform.folder, ONAP_PYTHON_SDK_SETTINGS: 'trunkline_settings' },
      timeout: 80_000,
    },
  );
  return JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
}
