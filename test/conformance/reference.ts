import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const ROOT = resolve(process.env.TRUNKLINE_REFERENCE_DIR ?? '../shared/reference');
if (!existsSync(ROOT))
  throw new Error(`${ROOT} does not exist. Set TRUNKLINE_REFERENCE_DIR to the folder of ONAP's samples.`);

export const referencePath = (path: string): string => resolve(ROOT, path);

/** A sample from ONAP, read in place. */
export const reference = (path: string): Buffer => readFileSync(referencePath(path));

export const referenceJson = (path: string): unknown => JSON.parse(reference(path).toString());
