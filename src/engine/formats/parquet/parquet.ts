import type { AsyncBuffer, FileMetaData, SchemaTree } from 'hyparquet';
import { PercikError, unsupported } from '../../../common/errors.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { withScratch } from '../../columns/scratch.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import { castColumn } from '../../functions/cast.ts';
import { isFloating, isIntegral, isTemporal } from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import { EXACT_MAPS, EXACT_WIDTHS } from '../exact-widths.ts';
import { corrupt, LIMITS, tooLarge } from '../limits.ts';
import type { Bounds } from '../may-match.ts';
import { firstSchema, mergedColumn, mergeSchemas } from '../merge-schemas.ts';
import type { Job } from '../../runtime/program.ts';
import type { Format, Opened, ReadOptions } from '../source.ts';
import type { Source } from '../../logical/source.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { readFlatColumn } from './flat-column.ts';
import { withIntervals } from './intervals.ts';
import { metadataFromText, metadataToText } from './metadata-text.ts';
import { plainReaderOf } from './plain.ts';
import { readRanges } from './read-ranges.ts';
import { PARSERS, readingOf, undecorated, widened, withMapAsEntries } from './read-types.ts';
import { statisticsOf } from './statistics.ts';

/** One partition. The metadata has only this row group, or none for a file with no rows. */
interface RowGroup {
  readonly file: FileHandle;
  readonly metadata: FileMetaData;
  readonly schema: readonly StructField[];
}

/** A row group as a plan holds it. */
interface PlannedGroup extends Omit<RowGroup, 'metadata'> {
  readonly metadataText: string;
}

interface ParquetSource extends Source {
  readonly groups: readonly PlannedGroup[];
  readonly schema: readonly StructField[];
}

const revived = new WeakMap<PlannedGroup, RowGroup>();

function rowGroupOf(planned: PlannedGroup): RowGroup {
  const group = revived.get(planned) ?? {
    ...planned,
    metadata: metadataFromText(planned.metadataText),
  };
  revived.set(planned, group);
  return group;
}

function bufferOf(file: FileHandle, task: Pick<TaskContext, 'read'>): AsyncBuffer {
  return {
    byteLength: file.size,
    slice: async (start, end = file.size) =>
      (await task.read(file, Math.max(0, start), end)).slice().buffer,
  };
}

async function orCorrupt<T>({ path }: FileHandle, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof PercikError ? error : corrupt(path, 'Parquet', error);
  }
}

/** The columns that need not be left to the library, by name. */
async function readQuickly(
  { file, metadata }: RowGroup,
  nodes: readonly SchemaTree[],
  task: TaskContext,
): Promise<Map<string, ColumnData>> {
  const flat = nodes.flatMap((node) => {
    const { element, children } = node;
    const readPlain = children.length === 0 && plainReaderOf(element, readingOf(node).type);
    const chunk = metadata.row_groups[0]?.columns.find(
      ({ meta_data }) => meta_data?.path_in_schema[0] === element.name,
    )?.meta_data;
    if (!readPlain || !chunk || chunk.num_values === 0n || chunk.num_values !== metadata.num_rows)
      return [];
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    return { element, readPlain, chunk, start, end: start + Number(chunk.total_compressed_size) };
  });
  const library = await task.extra('parquet');
  const pieces = await readRanges(flat, (start, end) => task.read(file, start, end));
  const columns = new Map<string, ColumnData>();
  flat.forEach(({ element, readPlain, chunk }, i) => {
    const isOptional = element.repetition_type !== 'REQUIRED';
    const column = withScratch(task.scratch, () =>
      readFlatColumn(pieces[i], chunk, isOptional, readPlain, library),
    );
    if (column) columns.set(element.name, column);
  });
  return columns;
}

export const readGroup = defineStep(
  'read Parquet',
  (planned: PlannedGroup, wanted: readonly StructField[], task) =>
    orCorrupt(planned.file, async (): Promise<Batch> => {
      const group = rowGroupOf(planned);
      const { file, metadata } = group;
      const { parquetRead, parquetSchema, compressors } = await task.extra('parquet');
      const length = Number(metadata.num_rows);
      const nodes = parquetSchema(metadata).children.filter(({ element }) =>
        wanted.some(({ name }) => name === element.name),
      );
      const quick = await readQuickly(group, nodes, task);
      const own = new Map(
        nodes
          .filter(({ element }) => !quick.has(element.name))
          .map((node) => [node.element.name, { ...readingOf(node), values: [] as Value[] }]),
      );
      const chunks: { columnName: string; columnData: ArrayLike<unknown>; rowStart: number }[] = [];
      if (own.size > 0 && length > 0) {
        const plain = { ...metadata, schema: metadata.schema.map(undecorated) };
        const onChunk = (chunk: (typeof chunks)[number]): number => chunks.push(chunk);
        await parquetRead({
          file: bufferOf(file, task),
          metadata: plain,
          columns: [...own.keys()],
          compressors,
          parsers: PARSERS,
          utf8: false,
          onChunk,
        });
      }
      for (const { columnName, columnData, rowStart } of chunks) {
        const column = own.get(columnName);
        for (let i = 0; column && i < columnData.length; i++)
          column.values[rowStart + i] = column.convert(columnData[i] as never);
      }
      if ([...own.values()].some(({ values }) => values.length !== length))
        throw new Error('a column has lost rows');
      return {
        length,
        columns: wanted.map(({ name, type }) => {
          const column = quick.get(name);
          return column
            ? castColumn(column, type, false)
            : mergedColumn(own.get(name), type, length);
        }),
      };
    }),
);

/** The `typeof` of the statistics that are in the engine's own units. */
function boundsKindOf(type: DataType): 'number' | 'bigint' | 'string' | undefined {
  if (type === 'long') return 'bigint';
  if (type === 'string') return 'string';
  return isIntegral(type) || isFloating(type) || isTemporal(type) ? 'number' : undefined;
}

function bounds(
  { groups, schema }: ParquetSource,
  partition: number,
  column: number,
): Bounds | undefined {
  const { name, type } = schema[column];
  const { metadata, schema: own } = rowGroupOf(groups[partition]);
  const chunk = metadata.row_groups[0]?.columns.find(
    ({ meta_data }) => meta_data?.path_in_schema.join() === name,
  );
  const { min_value: least, max_value: most } = chunk?.meta_data?.statistics ?? {};
  const kind = boundsKindOf(type);
  const isSound = [least, most].every(
    (bound) => typeof bound === kind && bound === bound && !String(bound).includes('\ufffd'),
  );
  if (!isSound || !own.some((field) => field.name === name && field.type === type))
    return undefined;
  // The statistics leave NaN out, and that is above every number.
  return [least as Value, isFloating(type) ? NaN : (most as Value)];
}

function checkReadable({ path }: FileHandle, groups: FileMetaData['row_groups']): void {
  const chunks = groups.flatMap(({ columns }) => columns);
  if (chunks.some(({ crypto_metadata }) => crypto_metadata))
    throw unsupported(`Parquet's encryption, which ${path} uses`, 'Save it without encryption.');
  if (chunks.some(({ meta_data }) => meta_data?.codec === 'LZO'))
    throw unsupported(`LZO compression, which ${path} uses`, 'Save it with Snappy or zstd.');
}

/** `asSpark` keeps the types that other readings widen, and takes the first file's columns unless told to merge. */
export async function openParquet(
  job: Job,
  files: readonly FileHandle[],
  options: ReadOptions,
  label: string,
  asSpark = false,
): Promise<Opened> {
  const { parquetMetadataAsync, parquetSchema } = await job.extra('parquet');
  const groupsOf = async (file: FileHandle): Promise<RowGroup[]> => {
    const { row_groups, key_value_metadata, ...shared } = await parquetMetadataAsync(
      bufferOf(file, job),
      { parsers: PARSERS, geoparquet: false, initialFetchSize: 2 ** 16 },
    );
    checkReadable(file, row_groups);
    const marks = key_value_metadata?.map(({ key }) => key) ?? [];
    if (!asSpark && !marks.includes(EXACT_WIDTHS)) shared.schema = shared.schema.map(widened);
    if (!asSpark && !marks.includes(EXACT_MAPS))
      shared.schema = shared.schema.map(withMapAsEntries);
    shared.schema = withIntervals(shared.schema, key_value_metadata);
    const schema = parquetSchema(shared).children.map((node) => ({
      name: node.element.name,
      type: readingOf(node).type,
    }));
    if (row_groups.some(({ num_rows }) => num_rows > LIMITS.cells))
      throw tooLarge(file.path, 'a very large row group', 'Write it again with smaller ones.');
    const parts = row_groups.length > 0 ? row_groups.map((group) => [group]) : [[]];
    return parts.map((own) => ({
      file,
      schema,
      metadata: { ...shared, row_groups: own, num_rows: own[0]?.num_rows ?? 0n },
    }));
  };
  const byFile = await Promise.all(files.map((file) => orCorrupt(file, () => groupsOf(file))));
  const schemas = byFile.map(([group]) => group.schema);
  const takesFirst = asSpark && !options.mergeSchema && !options.schema;
  const { schema, warnings } = takesFirst
    ? firstSchema(files, schemas)
    : mergeSchemas(files, schemas);
  // Spark's partitions start with the largest file.
  if (asSpark) byFile.sort(([a], [b]) => b.file.size - a.file.size);
  const groups = byFile.flat();
  const source: ParquetSource = {
    format: 'parquet',
    label,
    paths: groups.map(({ file }) => file.path),
    groups: groups.map(({ metadata, ...group }) => ({
      ...group,
      metadataText: metadataToText(metadata),
    })),
    schema,
    statistics: statisticsOf(
      groups.flatMap(({ metadata }) => metadata.row_groups),
      schema,
    ),
  };
  return { source, schema, warnings, options };
}

export const parquetFormat: Format = {
  name: 'parquet',
  options: ['mergeSchema'],
  open: openParquet,
  scan: (_, { groups, schema }: ParquetSource, columns) =>
    Dataset.of(groups).map(
      readGroup,
      columns.map((column) => schema[column]),
    ),
  bounds,
};
