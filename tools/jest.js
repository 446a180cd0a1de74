import { createRequire } from 'node:module';
import { runOnModernNode } from '../bin/modern-node.js';

runOnModernNode([
  '--experimental-vm-modules',
  '--disable-warning=ExperimentalWarning',
  createRequire(import.meta.url).resolve('jest/bin/jest'),
  ...process.argv.slice(2),
]);
