// Opens files as Spark does: by the options that are given and Spark's defaults, with no guess.
import { PercikError } from '../../../common/errors.ts';
import { globMatcher, nameOf } from '../../../storage/paths.ts';
import { sameName } from '../../expressions/scope.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { defineProgram } from '../../runtime/program.ts';
import type { Job } from '../../runtime/program.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { detect } from '../detect-format.ts';
import type { Detected } from '../detect-format.ts';
import type { OpenRequest } from '../open.ts';
import { openParquet } from '../parquet/parquet.ts';
import { partitionValuesBelow } from '../partition-paths.ts';
import { withFolderColumns } from '../partitioned.ts';
import type { Opened } from '../source.ts';
import { textFormat } from '../text.ts';
import { noFiles } from '../written.ts';
import { sparkCsvFormat } from './csv.ts';
import { sparkJsonFormat } from './json.ts';
import { checkSparkOptions } from './options.ts';
import type { SparkOptions } from './options.ts';
import { commonType, csvInference } from './values.ts';

/** Each `*` enters one more level of folders, until there is none. */
async function filesAtAnyDepth(job: Job, path: string): Promise<FileHandle[]> {
  const files = new Map<string, FileHandle>();
  for (let pattern = path; ; pattern += '/*') {
    const found = await job.findFiles(pattern).catch((error: PercikError) => {
      if (pattern !== path && error.code === 'PATH_NOT_FOUND') return undefined;
      throw error;
    });
    if (!found) return [...files.values()];
    for (const file of found) files.set(file.path, file);
  }
}

async function findAll(
  job: Job,
  sources: OpenRequest['sources'],
  { recursiveFileLookup, pathGlobFilter = '*' }: SparkOptions,
): Promise<FileHandle[]> {
  const found = sources.map(async (source) => {
    if (typeof source !== 'string') return [source];
    return recursiveFileLookup ? filesAtAnyDepth(job, source) : job.findFiles(source);
  });
  const matches = globMatcher(pathGlobFilter);
  return (await Promise.all(found)).flat().filter(({ path }) => matches(nameOf(path)));
}

function checkFormat({ file, format: found }: Detected, format: string): void {
  const isText = !['parquet', 'arrow', 'excel'].includes(found);
  if (format === 'parquet' ? found === format : isText) return;
  throw new PercikError(
    isText ? 'MALFORMED_FILE' : 'BINARY_FILE',
    `${file.path} is ${isText ? 'text' : found}, not ${format}. Name its format, as in read.format("${found}").`,
  );
}

/** The columns that folders such as `year=2024` give. A schema may declare their types. */
function folderFields(
  files: readonly FileHandle[],
  base: string,
  options: SparkOptions,
): StructField[] {
  const infer = csvInference({ timestampFormat: 'yyyy-MM-dd HH:mm:ss[.S]' });
  const types = new Map<string, DataType>();
  for (const { path } of options.recursiveFileLookup ? [] : files) {
    for (const [name, text] of partitionValuesBelow(base, path)) {
      const own = text === null ? 'void' : infer('void', text);
      types.set(name, commonType(types.get(name) ?? 'void', own === 'boolean' ? 'string' : own));
    }
  }
  return [...types].map(([name, type]) => ({
    name,
    type:
      options.schema?.find((field) => sameName(name, field.name))?.type ??
      (type === 'void' ? 'string' : type),
  }));
}

function openFormat(
  job: Job,
  format: string,
  files: readonly FileHandle[],
  options: SparkOptions,
  label: string,
): Promise<Opened> {
  if (format === 'text')
    return textFormat.open(job, files, { encoding: 'utf-8', ...options }, label);
  if (format !== 'parquet')
    return (format === 'csv' ? sparkCsvFormat : sparkJsonFormat).open(
      job,
      files,
      { ...options },
      label,
    );
  return openParquet(job, files, { ...options }, label, true);
}

export const openAsSpark = defineProgram(
  'read as Spark',
  async (job, request: Required<OpenRequest>): Promise<Opened & { format: string }> => {
    const { sources, format } = request;
    const { options: checked, warnings } = checkSparkOptions(format, request.options);
    const options = { ...checked, isLegacy: job.settings.timeParserPolicy === 'LEGACY' };
    const label = sources.map((each) => (typeof each === 'string' ? each : each.path)).join(', ');
    job.expect(1, `Reading ${label}`);
    const stored = await findAll(job, sources, options);
    const found: Detected[] = [];
    for (const file of stored) found.push(...(await detect(job, file, 'text', warnings)));
    for (const each of found) checkFormat(each, format);
    const files = found.map(({ file }) => file);
    if (files.length === 0) {
      const schema = options.schema ?? (format === 'text' ? 'value string' : undefined);
      if (!schema && (stored.length === 0 || format === 'parquet'))
        throw new PercikError(
          'EMPTY_FILE',
          `${label} holds no data to tell its columns from. Check the path, or give a schema.`,
        );
      return {
        ...(await noFiles.open(job, [], { schema: schema ?? [] }, label)),
        warnings,
        format,
      };
    }
    const base = options.basePath ?? label;
    const folders = folderFields(files, base, options);
    const schema = options.schema?.filter(
      ({ name }) => !folders.some((field) => sameName(name, field.name)),
    );
    const opened = await openFormat(
      job,
      format,
      files,
      { ...options, ...(schema && { schema }) },
      label,
    );
    const table = folders.length > 0 ? withFolderColumns(opened, base, folders) : opened;
    return { ...table, warnings: [...warnings, ...opened.warnings], format };
  },
);
