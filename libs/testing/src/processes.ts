import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** Signals a child, unless it has ended already, and waits until it has. */
export async function endProcess(
  child: ChildProcess | undefined,
  signal: NodeJS.Signals = 'SIGTERM',
): Promise<void> {
  if (child?.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}
