import { PercikError } from '../../common/errors.ts';
import { newFileId } from '../../storage/block-manager.ts';
import type { Batch } from '../columns/column.ts';
import { readerOf } from '../columns/read.ts';
import { takeBatch } from '../columns/take.ts';
import { Dataset } from '../execution/dataset.ts';
import { defineProgram } from '../execution/program.ts';
import { defineStep } from '../execution/step.ts';
import { partitionFolder } from '../formats/partition-paths.ts';
import type { FileHandle } from '../formats/source.ts';
import { splitsOf } from '../formats/splits.ts';
import { bucketRows, groupRows } from '../operators/group-rows.ts';
import type { OnPlan } from '../physical/actions.ts';
import { execute } from '../physical/execute.ts';
import type { StructField } from '../types.ts';
import { formatValue } from '../values/format.ts';
import { encoders } from './encoder.ts';
import type { WriteOptions } from './encoder.ts';
import './parquet-encoder.ts';
import './text-encoders.ts';

export type SaveMode = 'error' | 'errorifexists' | 'overwrite' | 'append' | 'ignore';

export interface Encoding {
  readonly format: string;
  readonly options: WriteOptions;
  readonly schema: readonly StructField[];
  /** The positions of the columns that become folders. */
  readonly partitionBy: readonly number[];
}

interface Destination {
  readonly path: string;
  readonly mode: SaveMode;
  /** The text of small files to put beside the parts, by name. */
  readonly notes: Readonly<Record<string, string>>;
}

/** Past this, partitionBy has been given something like an ID. */
const MOST_FOLDERS = 2000;

function tooManyFolders(): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    `partitionBy would make more than ${MOST_FOLDERS} folders, one for each value. Choose a column with fewer values.`,
  );
}

const encodePartition = defineStep(
  'encode',
  async (
    batch: Batch,
    { format, options, schema, partitionBy }: Encoding,
    task,
  ): Promise<{ folder: string; blob: Blob }[]> => {
    const encoder = encoders.get(format);
    // The first partition is written even if it is empty, so that the columns are.
    if (batch.length === 0 && (task.partition > 0 || partitionBy.length > 0)) return [];
    if (partitionBy.length === 0)
      return [{ folder: '', blob: await encoder.encode(batch, schema, options, task) }];
    const keys = partitionBy.map((position) => batch.columns[position]);
    const { ids, count, firstRows } = groupRows(keys, batch.length);
    if (count > MOST_FOLDERS) throw tooManyFolders();
    const { rows, offsets } = bucketRows(ids, count);
    const others = <T>(items: readonly T[]): T[] =>
      items.filter((_, position) => !partitionBy.includes(position));
    const readers = keys.map(readerOf);
    const files = Array.from(firstRows, async (first, id) => {
      const folders = partitionBy.map((position, i) => {
        const [{ name, type }, value] = [schema[position], readers[i](first)];
        return `${partitionFolder(name, value === null ? null : formatValue(value, type, 'cast'))}/`;
      });
      const part = takeBatch(
        { ...batch, columns: others(batch.columns) },
        rows.subarray(offsets[id], offsets[id + 1]),
      );
      return {
        folder: folders.join(''),
        blob: await encoder.encode(part, others(schema), options, task),
      };
    });
    return Promise.all(files);
  },
);

const encodeWhole = defineStep(
  'encode whole',
  (batch: Batch, { format, options, schema }: Encoding, task) =>
    encoders.get(format).encode(batch, schema, options, task),
);

/** Nothing is replaced until every new file is ready, so a table may overwrite its own source. */
export const writeTable = defineProgram(
  'write',
  async (
    job,
    { plan, path, mode, notes, ...encoding }: OnPlan & Encoding & Destination,
  ): Promise<void> => {
    if (mode !== 'overwrite' && mode !== 'append' && (await job.exists(path))) {
      if (mode === 'ignore') return;
      throw new PercikError(
        'PATH_EXISTS',
        `${path} exists already, and has been left as it is. Choose another path, or write with .mode("overwrite") or .mode("append").`,
      );
    }
    job.expect(0.8, `Writing ${path}`);
    const parts = await job.collect((await execute(job, plan)).map(encodePartition, encoding));
    if (new Set(parts.flat().map(({ folder }) => folder)).size > MOST_FOLDERS)
      throw tooManyFolders();
    const ending = `${newFileId().slice(0, 8)}${encoders.get(encoding.format).extension(encoding.options)}`;
    const files = parts.flatMap((own, partition) =>
      own.map(
        ({ folder, blob }) =>
          [`${folder}part-${String(partition).padStart(5, '0')}-${ending}`, blob] as const,
      ),
    );
    await job.writeFolder(
      path,
      new Map([
        ...files,
        ...Object.entries({ ...notes, _SUCCESS: '' }).map(
          ([name, text]) => [name, new Blob([text])] as const,
        ),
      ]),
      mode === 'overwrite' || mode === 'append' ? mode : 'create',
    );
  },
);

/** A file for each partition, an empty one too, which is not stored. */
export const encodeParts = defineProgram(
  'encode parts',
  async (job, { plan, ...encoding }: OnPlan & Encoding): Promise<Blob[]> =>
    job.collect((await execute(job, plan)).map(encodeWhole, encoding)),
);

const COPIED_BYTES = 4 * 2 ** 20;

/** A file as a reader has it: unpacked, and in UTF-8. */
export const copyFile = defineProgram('copy', async (job, file: FileHandle): Promise<Blob> => {
  if ('blob' in file) return file.blob;
  const pieces: Blob[] = [];
  for (const { begin, end } of splitsOf(file, COPIED_BYTES))
    pieces.push(new Blob([(await job.read(file, begin, end)) as BlobPart]));
  return new Blob(pieces);
});

/** The whole table as one CSV file, which is not stored. */
export const encodeCsv = defineProgram(
  'encode CSV',
  async (job, { plan, ...encoding }: OnPlan & Encoding): Promise<Blob> => {
    const [first, ...rest] = (await execute(job, plan)).parts();
    const headless = { ...encoding, options: { ...encoding.options, header: false } };
    const parts = await job.collect(
      Dataset.pick([
        ...Dataset.pick([first]).map(encodePartition, encoding).parts(),
        ...Dataset.pick(rest).map(encodePartition, headless).parts(),
      ]),
    );
    return new Blob(parts.flat().map(({ blob }) => blob));
  },
);
