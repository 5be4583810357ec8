import type { ReplicaSource } from '../../storage/block-reader.ts';
import { readRange } from '../../storage/block-reader.ts';
import { readBlob } from '../../storage/read-blob.ts';
import type { StoredFile } from '../../storage/types.ts';

/** A file that is read in place, or what was unpacked or decoded from one. */
export interface LooseFile {
  readonly blob: Blob;
  readonly path: string;
  readonly size: number;
}

export type FileHandle = StoredFile | LooseFile;

export function looseFile(blob: Blob, path: string): LooseFile {
  return { blob, path, size: blob.size };
}

export function readFile(
  replicas: ReplicaSource,
  file: FileHandle,
  start: number,
  end: number,
): Promise<Uint8Array> {
  return 'blob' in file
    ? readBlob(file.blob, file.path, start, end)
    : readRange(replicas, file, start, end);
}
