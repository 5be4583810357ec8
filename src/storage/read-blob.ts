import { PercikError } from '../common/errors.ts';

/** Bytes `[start, end)` of a Blob or File, cut short at its end. */
export async function readBlob(
  blob: Blob,
  name: string,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await blob.slice(start, end).arrayBuffer());
  } catch (cause) {
    throw new PercikError(
      'FILE_CHANGED',
      `The browser could not read ${name}: it may be a folder, or have been changed or moved ` +
        `since it was chosen. Choose the file again.`,
      { cause },
    );
  }
}
