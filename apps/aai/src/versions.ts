import { AaiError } from './errors';

const OLDEST = 11;
const LATEST = 32;
export const LATEST_VERSION = `v${LATEST}`;

/** All served versions share one schema; the version shows only in links. */
export function servedVersion(segment: string): string {
  if (segment === 'latest') return LATEST_VERSION;
  const number = Number(/^v(\d+)$/.exec(segment)?.[1]);
  const served = `${segment} is not served; use v${OLDEST} to ${LATEST_VERSION}`;
  if (number < OLDEST) throw new AaiError(3007, served);
  if (!(number <= LATEST)) throw new AaiError(3016, served);
  return segment;
}
