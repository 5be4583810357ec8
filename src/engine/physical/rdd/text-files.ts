import { detect } from '../../formats/detect-format.ts';
import { withKeptOptions } from '../../formats/kept-options.ts';
import { inUtf8 } from '../../formats/lines.ts';
import { splitsOf } from '../../formats/splits.ts';
import type { Items, TextFiles } from '../../logical/rdd-plan.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { Job } from '../../runtime/program.ts';
import { readTextItems, readWholeTexts } from './steps.ts';

async function textsAt(job: Job, path: string): Promise<readonly FileHandle[]> {
  const unpacked: FileHandle[] = [];
  const found = await job.findFiles(path);
  for (const stored of found)
    unpacked.push(...(await detect(job, stored, 'text')).map(({ file }) => file));
  const { options } = withKeptOptions({ format: 'text', options: {} }, found);
  return (await inUtf8(job, unpacked, options)).files;
}

/** Neighbouring files, until they have so many bytes together. */
export function bundles(files: readonly FileHandle[], bytes: number): FileHandle[][] {
  const all: FileHandle[][] = [];
  let filled = Infinity;
  for (const file of files) {
    if (filled >= bytes) {
      all.push([]);
      filled = 0;
    }
    all[all.length - 1].push(file);
    filled += file.size;
  }
  return all;
}

export async function readTextFiles(
  job: Job,
  { kind, path, least }: TextFiles,
): Promise<Dataset<Items>> {
  const files = await textsAt(job, path);
  if (files.length === 0) return Dataset.of([{ items: [] }]);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const splitBytes = Math.min(job.settings.splitBytes, Math.ceil(bytes / least));
  return kind === 'wholeTextFiles'
    ? Dataset.of(bundles(files, splitBytes)).map(readWholeTexts, null)
    : Dataset.of(files.flatMap((file) => splitsOf(file, splitBytes))).map(readTextItems, null);
}
