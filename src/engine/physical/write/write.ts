import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { newFileId } from '../../../storage/block-manager.ts';
import { childOf, ENTRY_FILE, normalizePath } from '../../../storage/paths.ts';
import { constantColumn } from '../../columns/build.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import { rowRange, takeBatch } from '../../columns/take.ts';
import { PER_WRITE_OPTIONS } from '../../formats/write-options.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineProgram } from '../../runtime/program.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import { partName, readEntry } from '../../formats/folder-entry.ts';
import type { ColumnNotes, FolderEntry } from '../../formats/folder-entry.ts';
import { partitionFolder } from '../../formats/partition-paths.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { splitsOf } from '../../formats/splits.ts';
import { castColumn } from '../../functions/cast.ts';
import { bucketRows, groupRows } from '../../compute/group-rows.ts';
import type { OnPlan } from '../actions.ts';
import { execute } from '../execute.ts';
import { isFloating } from '../../types/data-type.ts';
import type { StructField } from '../../types/data-type.ts';
import { formatValue } from '../../types/values/format.ts';
import type { Value } from '../../types/values/value.ts';
import { fieldsOf } from './append.ts';
import { assignColumn, checkLengths } from './assign.ts';
import { destinationOf } from './destination.ts';
import type { WriteRequest } from './destination.ts';
import { encoders } from '../../formats/encoder.ts';
import type { Encoding } from '../../formats/encoder.ts';

/** Past this, partitionBy has been given something like an ID. */
const MOST_FOLDERS = 2000;
/** Up to here, their names sort in the order of their rows. */
const MOST_FILES_PER_PARTITION = 1000;

function tooManyFolders(): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    `partitionBy would make more than ${MOST_FOLDERS} folders, one for each value. Choose a column with fewer values.`,
  );
}

/** Leaves room for several such folders within the longest path. */
const LONGEST_FOLDER = 2000;

function folderFor({ name, type }: StructField, value: Value): string {
  const text = value === null ? null : formatValue(value, type, 'cast');
  if (type === 'binary' && text?.includes('\ufffd')) {
    throw invalidArgument(
      `The column "${name}" holds bytes that are not text, which cannot name a folder. Partition by F.hex of it.`,
    );
  }
  const folder = partitionFolder(name, text);
  if (folder.length <= LONGEST_FOLDER) return `${folder}/`;
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `A value of "${name}" would give a folder a name of more than ${LONGEST_FOLDER} characters. Choose a column with shorter values.`,
  );
}

/** The rows by the folder that they go in. Two values may share one: empty text and null do. */
function groupByFolder(
  keys: readonly ColumnData[],
  fields: readonly StructField[],
  length: number,
): { folders: string[]; ids: Int32Array } {
  // As numbers, -0.0 and 0.0 would be one group.
  const distinct = keys.map((key) =>
    isFloating(key.type) ? castColumn(key, 'string', false) : key,
  );
  const { ids, firstRows } = groupRows(distinct, length);
  const readers = keys.map(readerOf);
  const folderIds = new Map<string, number>();
  const folderOfGroup = Array.from(firstRows, (row) => {
    const folder = fields.map((field, i) => folderFor(field, readers[i](row))).join('');
    if (!folderIds.has(folder)) folderIds.set(folder, folderIds.size);
    if (folderIds.size > MOST_FOLDERS) throw tooManyFolders();
    return folderIds.get(folder) as number;
  });
  return { folders: [...folderIds.keys()], ids: ids.map((id) => folderOfGroup[id]) };
}

interface Assignment {
  readonly schema: readonly StructField[];
  readonly sources: readonly number[];
  readonly notes?: readonly ColumnNotes[];
}

export const assignColumns = defineStep(
  'assign columns',
  ({ columns, length }: Batch, { schema, sources, notes }: Assignment): Batch => ({
    length,
    columns: schema.map((field, i) => {
      if (sources[i] < 0) return constantColumn(field.type, null, length);
      const column = assignColumn(columns[sources[i]], field);
      const longest = notes?.[i]?.text?.longest;
      if (longest !== undefined) checkLengths(column, field.name, longest);
      return column;
    }),
  }),
);

/** The rows of one file. */
interface Part {
  readonly folder: string;
  readonly rows: Batch;
  /** Tells apart the files of one partition in one folder. */
  readonly suffix?: string;
}

function withoutPositions<T>(items: readonly T[], positions: readonly number[]): T[] {
  return items.filter((_, position) => !positions.includes(position));
}

function partsByFolder(batch: Batch, { schema, partitionBy }: Encoding): Part[] {
  if (partitionBy.length === 0) return [{ folder: '', rows: batch }];
  const keys = partitionBy.map((position) => batch.columns[position]);
  const fields = partitionBy.map((position) => schema[position]);
  const { folders, ids } = groupByFolder(keys, fields, batch.length);
  const { rows, offsets } = bucketRows(ids, folders.length);
  const written = { ...batch, columns: withoutPositions(batch.columns, partitionBy) };
  return folders.map((folder, id) => ({
    folder,
    rows: takeBatch(written, rows.subarray(offsets[id], offsets[id + 1])),
  }));
}

function cutToLength({ folder, rows }: Part, rowsPerFile = Infinity): Part[] {
  if (rows.length <= rowsPerFile) return [{ folder, rows }];
  const count = Math.ceil(rows.length / rowsPerFile);
  if (count > MOST_FILES_PER_PARTITION) {
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `maxRecordsPerFile would cut one partition into more than ${MOST_FILES_PER_PARTITION} files. Give a larger number.`,
    );
  }
  return Array.from({ length: count }, (_, i) => ({
    folder,
    rows: takeBatch(rows, rowRange(i * rowsPerFile, Math.min((i + 1) * rowsPerFile, rows.length))),
    suffix: `.c${String(i).padStart(3, '0')}`,
  }));
}

export const encodePartition = defineStep(
  'encode',
  async (
    batch: Batch,
    encoding: Encoding,
    task,
  ): Promise<{ folder: string; suffix: string; blob: Blob }[]> => {
    const { format, options, schema, partitionBy, rowsPerFile } = encoding;
    const encoder = encoders.get(format);
    // The first partition is written even if it is empty, so that the columns are.
    if (batch.length === 0 && (task.partition > 0 || partitionBy.length > 0)) return [];
    const fields = withoutPositions(schema, partitionBy);
    const files = partsByFolder(batch, encoding)
      .flatMap((part) => cutToLength(part, rowsPerFile))
      .map(async ({ folder, rows, suffix = '' }) => ({
        folder,
        suffix,
        blob: await encoder.encode(rows, fields, options, task),
      }));
    return Promise.all(files);
  },
);

export const encodeWhole = defineStep(
  'encode whole',
  (batch: Batch, { format, options, schema }: Encoding, task) =>
    encoders.get(format).encode(batch, schema, options, task),
);

/** The folders, within the one written to, that go at the moment of an append. */
function replacedFolders(
  { replaces }: WriteRequest,
  partitionBy: readonly StructField[],
  written: ReadonlySet<string>,
): string[] {
  if (replaces === undefined) return [];
  if (replaces === 'written') return [...written];
  if (replaces === 'all') return [''];
  return [replaces.map((value, i) => folderFor(partitionBy[i], value)).join('')];
}

async function write(job: Job, request: OnPlan & WriteRequest): Promise<void> {
  const { plan, path, format, rowsPerFile } = request;
  const destination = await destinationOf(job, request);
  if (!destination) return;
  const { entry, sources, mode } = destination;
  const schema = fieldsOf(entry);
  const own = PER_WRITE_OPTIONS.map((name) => [name, request.options[name]] as const);
  const options = { ...entry.options, ...Object.fromEntries(own) };
  const partitionBy = [...schema.keys()].slice(entry.columns.length);
  job.expect(0.8, `Writing ${path}`);
  const parts = await job.collect(
    (await execute(job, plan, 'rows'))
      .map(assignColumns, { schema, sources, notes: entry.definition?.columns })
      .map(encodePartition, { format, options, schema, partitionBy, rowsPerFile }),
  );
  const folders = new Set(parts.flat().map(({ folder }) => folder));
  if (folders.size > MOST_FOLDERS) throw tooManyFolders();
  const writeId = newFileId().slice(0, 12);
  const extension = encoders.get(format).extension(options);
  const files = new Map<string, Blob>();
  for (const [partition, own] of parts.entries()) {
    for (const { folder, suffix, blob } of own)
      files.set(folder + partName(partition, entry.id, writeId) + suffix + extension, blob);
  }
  const location = entry.definition?.location;
  if (destination.storesEntry && !location)
    files.set(ENTRY_FILE, new Blob([JSON.stringify(entry)]));
  files.set('_SUCCESS', new Blob([]));
  const unchanged = { path: childOf(path, ENTRY_FILE), fileId: destination.entryFileId };
  const clears = replacedFolders(request, entry.partitionBy, folders);
  await job.writeFolder(
    location ?? path,
    files,
    mode,
    mode === 'append' ? { unchanged, clears } : {},
  );
}

/** With dynamic overwrite, the partitions that get no rows stay as they are. */
function underSettings<Request extends WriteRequest>(request: Request, job: Job): Request {
  const { mode, kind, partitionBy, isDynamic = job.settings.overwritesDynamically } = request;
  if (!isDynamic || partitionBy.length === 0 || mode !== 'overwrite' || kind !== 'folder')
    return request;
  return { ...request, mode: 'append', replaces: 'written' };
}

const MOST_ATTEMPTS = 4;

/**
 * Nothing is replaced until every new file is ready, so a table may overwrite its own source.
 * An append starts again if another write has changed the entry that it was checked against.
 */
export const writeTable = defineProgram(
  'write',
  async (job, request: OnPlan & WriteRequest): Promise<void> => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await write(job, {
          ...underSettings(request, job),
          path: normalizePath(request.path),
        });
      } catch (error) {
        const isOvertaken = (error as PercikError).code === 'WRITE_CONFLICT';
        if (!isOvertaken || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  },
);

interface EntryChange {
  readonly path: string;
  /** What is stored now. Without it, nothing may be. */
  readonly from?: FolderEntry;
  readonly to: FolderEntry;
  /** Whether the rows that are there go too. */
  readonly empties?: boolean;
}

/** Stores an entry and no rows, unless another tab has changed it first. */
export const changeEntry = defineProgram(
  'change entry',
  async (job, { path, from, to, empties }: EntryChange): Promise<void> => {
    const files = new Map([[ENTRY_FILE, new Blob([JSON.stringify(to)])]]);
    if (to.kind === 'table') files.set('_SUCCESS', new Blob([]));
    if (!from) return job.writeFolder(path, files, 'create');
    const { entry, fileId } = await readEntry(job, path);
    if (JSON.stringify(entry) !== JSON.stringify(from)) {
      throw new PercikError(
        'WRITE_CONFLICT',
        `${path} was changed elsewhere in the meantime, and has been left so. Run the statement again.`,
      );
    }
    const unchanged = { path: childOf(path, ENTRY_FILE), fileId };
    return job.writeFolder(path, files, 'append', { unchanged, clears: empties ? [''] : [] });
  },
);

/** A file for each partition, an empty one too, which is not stored. */
export const encodeParts = defineProgram(
  'encode parts',
  async (job, { plan, ...encoding }: OnPlan & Encoding): Promise<Blob[]> =>
    job.collect((await execute(job, plan, 'rows')).map(encodeWhole, encoding)),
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
    const [first, ...rest] = (await execute(job, plan, 'rows')).parts();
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
