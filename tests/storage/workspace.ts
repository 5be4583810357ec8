import { openDB } from 'idb';
import { onTestFinished, vi } from 'vitest';
import { FileSystem } from '../../src/storage/file-system.ts';

export const TEXT = 'The quick brown fox jumps over the lazy dog.';

/** A file system without heartbeats, so that it heals only when told. `events` gathers what it tells. */
export async function open(options = {}) {
  const events = [];
  const settings = {
    name: crypto.randomUUID(),
    dataNodes: 3,
    replication: 2,
    blockSize: 16,
    ...options,
  };
  const files = await FileSystem.open(settings, (event) => events.push(event));
  onTestFinished(() => files.close());
  return Object.assign(files, { events, name: settings.name });
}

export const read = async (files, path) => (await files.get(path)).text();
export const paths = async (files, folder) => (await files.ls(folder)).map(({ path }) => path);

/** Counted in the databases themselves. */
export async function replicaCount(name, nodes = [1, 2, 3]) {
  let count = 0;
  for (const node of nodes) {
    const database = await openDB(`percik/${name}/node-${node}`);
    count += await database.count('records', IDBKeyRange.bound('block:', 'block;'));
    database.close();
  }
  return count;
}

/** Makes IndexedDB throw on the puts that `refuses` picks. */
export function refusePuts(name, refuses) {
  const { put } = IDBObjectStore.prototype;
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (refuses(value, key, this)) throw new DOMException('Refused', name);
    return put.call(this, value, key);
  });
}
