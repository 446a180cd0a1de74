import { bundle } from './bundle.js';

await bundle('apps/cli/src/main.ts', 'dist/main.js');
