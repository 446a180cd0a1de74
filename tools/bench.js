import { runOnModernNode } from '../bin/modern-node.js';
import { bundle } from './bundle.js';

const output = 'node_modules/.cache/bench.mjs';
await bundle('test/bench/main.ts', output);
runOnModernNode([output, ...process.argv.slice(2)]);
