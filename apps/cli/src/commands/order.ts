import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { placeOrder, watchOrder } from '../remote/order-watch';
import { remoteAt } from '../remote/remote';

export async function order(file: string, options: { wait?: boolean; url?: string }): Promise<void> {
  const remote = remoteAt(options.url);
  // Sent as it is: the platform reads any encoding, and its messages name the fault.
  const placed = await placeOrder(remote, await (file === '-' ? buffer(process.stdin) : readFile(file)));
  console.log(`Order ${placed.id}: ${placed.state}`);
  if (options.wait && (await watchOrder(remote, placed.id)).state !== 'completed') process.exitCode = 1;
}
