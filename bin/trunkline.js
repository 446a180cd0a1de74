#!/usr/bin/env node
import { modernNode, runOnModernNode } from './modern-node.js';

if (modernNode() === process.execPath) {
  // The channel closes when the launcher below is killed outright; the platform must not outlive it.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
  await import('../dist/main.js');
} else {
  runOnModernNode(process.argv.slice(1), ['inherit', 'inherit', 'inherit', 'ipc']);
}
