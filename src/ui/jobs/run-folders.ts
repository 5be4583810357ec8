// A run's folder must stay while any tab shows that run, or is still writing it.
import type { Percik } from '../../index.ts';

/** Plain http has no locks to tell which folders are in use, so there the latest few stay. */
const KEPT_WITHOUT_LOCKS = 5;

const lockName = (folder: string): string => `percik run ${folder}`;

/** Returns a function that lets the folder go. Closing the tab does that too. */
export function holdFolder(folder: string): () => void {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  // A sandboxed frame refuses locks, and shares its files with no other tab.
  navigator.locks?.request(lockName(folder), { mode: 'shared' }, () => released).catch(() => {});
  return release;
}

export async function removeUnusedFolders(
  spark: Percik,
  home: string,
  latest: string,
): Promise<void> {
  const others = (await spark.fs.ls(home))
    .filter(({ path, isDirectory }) => isDirectory && path !== latest)
    .map(({ path }) => path)
    .sort();
  const locks = await navigator.locks?.query().catch(() => undefined);
  const held = locks && [...(locks.held ?? []), ...(locks.pending ?? [])].map(({ name }) => name);
  const unused = held
    ? others.filter((path) => !held.includes(lockName(path)))
    : others.slice(0, -KEPT_WITHOUT_LOCKS);
  await Promise.allSettled(unused.map((path) => spark.fs.rm(path, { recursive: true })));
}
