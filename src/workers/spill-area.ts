import { PercikError } from '../common/errors.ts';
import { randomId } from '../common/ids.ts';

/** Bytes that have been put aside. */
export interface Spill {
  /** Fills `target` from a position. */
  read(target: Uint8Array, from: number): void | Promise<void>;
  free(): void;
}

export type SpillArea = (parts: readonly Uint8Array[]) => Spill;

/** TypeScript declares this for workers only. */
interface SyncFile {
  read(target: Uint8Array, options: { at: number }): number;
  write(source: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
}

const FOLDER = 'percik-spill';

function noRoom(cause?: unknown): PercikError {
  return new PercikError(
    'QUOTA_EXCEEDED',
    'This work does not fit in memory, and the browser has no room to spill it. Delete stored files, free some disk space, ' +
      'unpersist cached tables, or raise percik.memory.budget.',
    { cause },
  );
}

/** One file, in which freed stretches are used again. */
function fileArea(file: SyncFile): SpillArea {
  const taken: { start: number; end: number }[] = [];
  return (parts) => {
    const size = parts.reduce((sum, { length }) => sum + length, 0);
    let [start, place] = [0, 0];
    while (place < taken.length && start + size > taken[place].start) start = taken[place++].end;
    let end = start;
    try {
      for (const part of parts) end += file.write(part, { at: end });
    } catch (cause) {
      throw noRoom(cause);
    }
    if (end !== start + size) throw noRoom();
    const stretch = { start, end };
    taken.splice(place, 0, stretch);
    return {
      read(target, from) {
        if (file.read(target, { at: start + from }) === target.length) return;
        throw new PercikError(
          'STORAGE_FAILED',
          'The browser has lost data that was spilled. Reload the page, and run the work again.',
        );
      },
      free() {
        taken.splice(taken.indexOf(stretch), 1);
        if (taken.length === 0) file.truncate(0);
      },
    };
  };
}

/** Where there is no private file system, as on plain http. The browser moves Blobs to disk as it sees fit. */
const blobArea: SpillArea = (parts) => {
  const blob = new Blob(parts as Uint8Array<ArrayBuffer>[]);
  return {
    read: async (target, from) =>
      target.set(new Uint8Array(await blob.slice(from, from + target.length).arrayBuffer())),
    free() {},
  };
};

/** Deletes the files of executors that have ended. The browser refuses to delete one that is open. */
export async function clearOldSpills(): Promise<void> {
  try {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER);
    for await (const name of (folder as unknown as { keys(): AsyncIterable<string> }).keys())
      await folder.removeEntry(name).catch(() => undefined);
  } catch {
    // Nothing has ever been spilled to a file here.
  }
}

const OPEN_MILLIS = 5000;

/** Under heavy collection, opening has been seen never to end in Chromium. So handles are held, and each try has a time limit. */
const handles: FileSystemHandle[] = [];

function held<Handle extends FileSystemHandle>(handle: Handle): Handle {
  handles.push(handle);
  return handle;
}

async function openFile(): Promise<SyncFile> {
  const root = held(await navigator.storage.getDirectory());
  const folder = held(await root.getDirectoryHandle(FOLDER, { create: true }));
  const file = held(await folder.getFileHandle(randomId(2), { create: true }));
  return (
    file as unknown as { createSyncAccessHandle(): Promise<SyncFile> }
  ).createSyncAccessHandle();
}

export async function openSpillArea(): Promise<SpillArea> {
  // Another tab's clearing may take a file between its making and its opening.
  for (let tries = 0; tries < 3; tries++) {
    const tooLate = new Promise<undefined>((resolve) => setTimeout(resolve, OPEN_MILLIS));
    const file = await Promise.race([openFile().catch(() => undefined), tooLate]);
    if (file) return fileArea(file);
  }
  return blobArea;
}
