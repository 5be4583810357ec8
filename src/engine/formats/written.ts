// Opens a folder that one of our writers made, by what its entry says rather than by guesses.
import { checkOptions } from '../../common/arguments.ts';
import { ENTRY_FILE, nameOf, normalizePath } from '../../storage/paths.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineProgram } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import { parseSchema } from '../types/parse-type.ts';
import type { SchemaLike } from '../types/parse-type.ts';
import { containsType } from '../types/data-type.ts';
import type { DataType, StructField } from '../types/data-type.ts';
import { csvColumns, writtenCsvOptions } from './csv/written-parts.ts';
import { describesParts, entriesOf, readEntry } from './folder-entry.ts';
import type { PartsEntry } from './folder-entry.ts';
import { withKeptOptions } from './kept-options.ts';
import { openFiles } from './open.ts';
import type { OpenRequest } from './open.ts';
import { noRows, withFolderColumns } from './partitioned.ts';
import { formats } from './source.ts';
import type { Format, Opened, ReadOptions } from './source.ts';
import { unpackGzip } from './unpack.ts';
import type { Source } from '../logical/source.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

interface NoFiles extends Source {
  readonly schema: readonly StructField[];
}

export const noFiles: Format = {
  name: 'empty',
  options: [],
  async open(_job, _files, options, label) {
    const schema = parseSchema(options.schema as SchemaLike);
    const source: NoFiles = { format: 'empty', label, paths: [label], schema };
    return { source, schema, warnings: [], options };
  },
  scan: (_, { schema }: NoFiles, columns) =>
    Dataset.of([null]).map(
      noRows,
      columns.map((column) => schema[column].type),
    ),
};

/** The one entry that describes all the files. With no files, that of the folder asked for. */
async function sharedEntry(
  job: Job,
  files: readonly FileHandle[],
  asked: string,
): Promise<PartsEntry | undefined> {
  if (files.length > 0) {
    const entries = await entriesOf(job, files);
    return entries.every((entry) => entry === entries[0]) ? entries[0] : undefined;
  }
  const { entry } = await readEntry(job, normalizePath(asked));
  return describesParts(entry) ? entry : undefined;
}

/** What the JSON reader cannot turn back into its type stays the text that was written. */
function jsonColumns({ columns, options }: PartsEntry): StructField[] {
  const texts: DataType[] = ['vector', 'binary'];
  if (options.dateFormat) texts.push('date');
  if (options.timestampFormat) texts.push('timestamp');
  return columns.map(({ name, type }) => ({
    name,
    type: containsType(type, (inner) => texts.includes(inner)) ? 'string' : type,
  }));
}

function columnsRead(entry: PartsEntry): readonly StructField[] {
  if (entry.format === 'csv') return csvColumns(entry);
  if (entry.format === 'json') return jsonColumns(entry);
  return entry.format === 'text' ? [{ name: 'value', type: 'string' }] : entry.columns;
}

function optionsFor(entry: PartsEntry, given: ReadOptions): ReadOptions {
  if (entry.format === 'csv') return writtenCsvOptions(entry, given);
  if (entry.format === 'parquet') return given;
  const options = { ...given, encoding: given.encoding ?? 'utf-8' };
  if (entry.format === 'text') return options;
  return { multiLine: false, ...options, schema: given.schema ?? jsonColumns(entry) };
}

/** Our own parts, unpacked, without those that are empty. */
export async function filledParts(job: Job, files: readonly FileHandle[]): Promise<FileHandle[]> {
  const unpacked = files.map(async (file) =>
    file.path.endsWith('.gz') ? unpackGzip(job, file) : file,
  );
  return (await Promise.all(unpacked)).filter(({ size }) => size > 0);
}

async function openWritten(
  job: Job,
  entry: PartsEntry,
  files: readonly FileHandle[],
  given: ReadOptions,
  label: string,
): Promise<Opened & { format: string }> {
  const { format, partitionBy } = entry;
  const reader = formats.get(format);
  checkOptions(`The ${format} reader`, given, reader.options);
  job.expect(1, `Reading ${label}`);
  const filled = await filledParts(job, files);
  if (filled.length === 0) {
    const schema = given.schema ?? [...columnsRead(entry), ...partitionBy];
    return { ...(await noFiles.open(job, [], { schema }, label)), options: given, format };
  }
  const opened = await reader.open(job, filled, optionsFor(entry, given), label);
  // Options are kept and given again by the app, so they must not pin today's columns.
  const { schema, ...inForce } = opened.options;
  const options = { ...inForce, ...given };
  return { ...withFolderColumns(opened, label, partitionBy), options, format };
}

/** Opens files by their folder's entry where one describes them all, and otherwise by detection. */
async function openFound(
  job: Job,
  request: OpenRequest,
  files: readonly FileHandle[],
): Promise<Opened & { format: string }> {
  const { sources, format, options } = request;
  if (!sources.every((source) => typeof source === 'string')) return openFiles.run(job, request);
  const entry = await sharedEntry(job, files, sources[0]);
  if (!entry || (format ?? entry.format) !== entry.format) return openFiles.run(job, request);
  return openWritten(job, entry, files, options, sources.join(', '));
}

/** Every read of users' files starts here, so that the options kept with them always hold. */
export const openSources = defineProgram('read sources', async (job, given: OpenRequest) => {
  // Whoever picks all the files of a folder picks its entry too.
  const data = given.sources.filter(
    (source) => nameOf(typeof source === 'string' ? source : source.path) !== ENTRY_FILE,
  );
  const sources = data.length > 0 ? data : given.sources;
  const found = sources.map(async (source) =>
    typeof source === 'string' ? job.findFiles(source) : [source],
  );
  const files = (await Promise.all(found)).flat();
  const { format, options, warnings } = withKeptOptions(given, files);
  const opened = await openFound(job, { sources, format, options }, files);
  return { ...opened, warnings: [...warnings, ...opened.warnings] };
});
