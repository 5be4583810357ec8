import type { FileHandle } from '../runtime/file-handle.ts';

/** The part of a file that one task reads: the records that start after `begin`, up to `end`. */
export interface Split {
  readonly file: FileHandle;
  readonly begin: number;
  readonly end: number;
}

export function splitsOf(file: FileHandle, splitBytes: number): Split[] {
  return Array.from({ length: Math.ceil(file.size / splitBytes) }, (_, i) => ({
    file,
    begin: i * splitBytes,
    end: Math.min((i + 1) * splitBytes, file.size),
  }));
}

/** The positions of the splits in the order of Spark's partitions: the largest first. */
export function partitionOrder(splits: readonly Split[]): number[] {
  const size = (i: number): number => splits[i].end - splits[i].begin;
  return [...splits.keys()].sort((a, b) => size(b) - size(a));
}

export const [LF, CR] = [10, 13];

/** The position after the first line end at or after `from`, or the length if there is none. */
export function nextLine(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}
