import type { JobOptions, Percik } from '../../index.ts';
import { counted } from '../../jobs/words.ts';
import { download } from '../parts/download.ts';
import { askingBeforeUnload } from '../parts/task.svelte.ts';

/** Past this, a browser that can is asked for a file to stream into, so that no Blob has to hold it all. */
const LARGE_BYTES = 500 * 2 ** 20;

async function destination(spark: Percik): Promise<WritableStream<Uint8Array>> {
  const suggestedName = `percik-${new Date().toISOString().slice(0, 10)}.tar`;
  const { showSaveFilePicker } = window as {
    showSaveFilePicker?: (options: object) => Promise<FileSystemFileHandle>;
  };
  if (showSaveFilePicker && (await spark.fs.du('/')) > LARGE_BYTES)
    return (await showSaveFilePicker({ suggestedName })).createWritable();
  // A Response would hide why the stream failed.
  const parts: Blob[] = [];
  return new WritableStream({
    write: (chunk) => void parts.push(new Blob([chunk as BlobPart])),
    close: () => download(new Blob(parts), suggestedName),
  });
}

/** Gives the paths of the files that were left out, since they cannot be read. */
export function downloadBackup(spark: Percik, options: JobOptions): Promise<readonly string[]> {
  return askingBeforeUnload(async () => {
    let missing: readonly string[] = [];
    const target = await destination(spark);
    const archive = await spark.fs.backup({ ...options, onMissing: (paths) => (missing = paths) });
    await archive.pipeTo(target);
    return missing;
  });
}

export function leftOutWords(paths: readonly string[]): string {
  return `The backup leaves out ${counted(paths.length, 'file')} that cannot be read. If a data node is stopped, start it and back up again.`;
}
