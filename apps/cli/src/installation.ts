import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// This code runs as dist/main.js.
const root = new URL('..', import.meta.url);

export const VERSION = (
  JSON.parse(readFileSync(new URL('package.json', root), 'utf8')) as { version: string }
).version;

export const EXAMPLES = fileURLToPath(new URL('examples', root));

/** The order that `up` suggests and `demo` places. */
export const exampleOrder = (): { orderItem: [{ service: object }] } =>
  JSON.parse(readFileSync(new URL('examples/order.json', root), 'utf8')) as ReturnType<typeof exampleOrder>;
