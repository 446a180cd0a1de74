import { spawnSync } from 'node:child_process';
import { chmodSync, lchownSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DomainError } from '@trunkline/runtime';

export interface Account {
  uid: number;
  gid: number;
}

/** PostgreSQL refuses to run as root. For root this is the account to use instead; for others, undefined. */
export function serverAccount(clusterDirectory: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(clusterDirectory, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  for (const name of ['postgres', 'nobody']) {
    const [uid, gid] = ['-u', '-g'].map((flag) =>
      Number(spawnSync('id', [flag, name]).output[1]?.toString()),
    );
    if (uid && gid) return { uid, gid };
  }
  throw new DomainError(
    'invalid',
    'As root the embedded database needs a user "postgres" or "nobody" to run as',
  );
}

function tree(directory: string): string[] {
  return [
    directory,
    ...readdirSync(directory, { recursive: true, encoding: 'utf8' }).map((file) => join(directory, file)),
  ];
}

/** Gives a folder to the account. Root's files turn up here when a data folder was copied or restored. */
export function handOver(directory: string, account: Account | undefined): void {
  chmodSync(directory, 0o700);
  if (!account || statSync(directory).uid === account.uid) return;
  for (const path of tree(directory).reverse()) lchownSync(path, account.uid, account.gid);
}

export function openToAll(directory: string): void {
  for (const path of tree(directory)) if (!lstatSync(path).isSymbolicLink()) chmodSync(path, 0o755);
}
