import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PREFIX = 'trunkline-helm-';
const DAY_MS = 86_400_000;

const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

/** A private folder that lasts as long as the work. */
export async function inWorkFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), PREFIX));
  try {
    return await work(folder);
  } finally {
    await remove(folder);
  }
}

/** Removes those that a killed process left. Only their age tells them from another process's. */
export async function sweepWorkFolders(): Promise<void> {
  const folders = (await readdir(tmpdir())).filter((name) => name.startsWith(PREFIX));
  await Promise.allSettled(
    folders.map(async (name) => {
      const folder = join(tmpdir(), name);
      if (Date.now() - (await stat(folder)).mtimeMs > DAY_MS) await remove(folder);
    }),
  );
}
