import type { JobOptions, Percik } from '../../index.ts';
import { download } from '../parts/download.ts';

/** Past this, a browser that can is asked for a file to stream into, so that no Blob has to hold it all. */
const LARGE_BYTES = 500 * 2 ** 20;

export async function downloadBackup(spark: Percik, options: JobOptions): Promise<void> {
  const suggestedName = `percik-${new Date().toISOString().slice(0, 10)}.tar`;
  const { showSaveFilePicker } = window as {
    showSaveFilePicker?: (options: object) => Promise<FileSystemFileHandle>;
  };
  if (showSaveFilePicker && (await spark.fs.du('/')) > LARGE_BYTES) {
    const target = await (await showSaveFilePicker({ suggestedName })).createWritable();
    return (await spark.fs.backup(options)).pipeTo(target);
  }
  // A Response would hide why the stream failed.
  const parts: Blob[] = [];
  await (
    await spark.fs.backup(options)
  ).pipeTo(
    new WritableStream({ write: (chunk) => void parts.push(new Blob([chunk as BlobPart])) }),
  );
  download(new Blob(parts), suggestedName);
}
