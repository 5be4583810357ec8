import { PercikError } from '../../../common/errors.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { Job } from '../../runtime/program.ts';
import type { StructField } from '../../types/data-type.ts';
import { decodedAs } from '../encoding.ts';
import type { TextFile } from '../encoding.ts';
import { checkWholeFile } from '../limits.ts';
import { splitsOf } from '../splits.ts';
import type { Split } from '../splits.ts';
import type { SparkOptions } from './options.ts';

/** Spark never cuts a gzip file. Past this size it is cut all the same, to spare the memory. */
const WHOLE_GZIP_BYTES = 64 * 2 ** 20;

export function textFiles(
  job: Job,
  files: readonly FileHandle[],
  { encoding = 'utf-8' }: SparkOptions,
): Promise<TextFile[]> {
  return Promise.all(files.map((file) => decodedAs(job, file, encoding)));
}

/** In the order of the files. With `isWhole`, a record may hold line breaks, so no file is cut. */
export function sparkSplits(job: Job, files: readonly FileHandle[], isWhole = false): Split[] {
  return files.flatMap((file) => {
    if (isWhole) checkWholeFile(file);
    const isPacked = file.path.endsWith('.gz') && file.size <= WHOLE_GZIP_BYTES;
    return splitsOf(file, isWhole || isPacked ? file.size : job.settings.splitBytes);
  });
}

export function corruptColumnName({ columnNameOfCorruptRecord }: SparkOptions): string {
  return columnNameOfCorruptRecord ?? '_corrupt_record';
}

/** The position of the column that gets each malformed row as text, or -1. */
export function corruptColumnIn(schema: readonly StructField[], options: SparkOptions): number {
  const position = schema.findIndex(({ name }) => name === corruptColumnName(options));
  if (position < 0 || schema[position].type === 'string') return position;
  throw new PercikError(
    'TYPE_MISMATCH',
    `The column "${schema[position].name}" is for malformed rows, but is ${schema[position].type}. Declare it as string.`,
  );
}

export function malformedRow({ file }: Split, line: string): PercikError {
  return new PercikError(
    'MALFORMED_FILE',
    `${file.path} has a malformed row: ${JSON.stringify(line.slice(0, 200))}. ` +
      'Correct the file or the schema, or set mode to PERMISSIVE or DROPMALFORMED.',
  );
}
