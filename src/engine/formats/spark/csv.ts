import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError, unsupported } from '../../../common/errors.ts';
import type { Batch } from '../../columns/column.ts';
import { sameName } from '../../expressions/scope.ts';
import { pickColumns } from '../../runtime/batch-steps.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Part } from '../../runtime/dataset.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { Job } from '../../runtime/program.ts';
import { isNested } from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { decodeText, encodeText } from '../../types/values/utf8.ts';
import { totalWarnings } from '../csv/csv-files.ts';
import { NONE } from '../csv/dialect.ts';
import type { Dialect } from '../csv/dialect.ts';
import { batchOf } from '../csv/parse-split.ts';
import { FIELDS } from '../csv/records.ts';
import { encodingWarnings, hasUtf8Mark } from '../encoding.ts';
import type { TextFile } from '../encoding.ts';
import { checkColumnCount, LIMITS } from '../limits.ts';
import { lineSource } from '../lines.ts';
import type { LineSource } from '../lines.ts';
import type { Format, Opened } from '../source.ts';
import { partitionOrder } from '../splits.ts';
import type { Split } from '../splits.ts';
import { wordingOf } from '../wording.ts';
import { sparkRecords } from './csv-records.ts';
import { findingsOf, parseSparkCsv } from './csv-split.ts';
import type { CsvRules, ParsedCsv } from './csv-split.ts';
import { corruptColumnIn, sparkSplits, textFiles } from './files.ts';
import { encodingHints, layoutHints, nameHints, rowHints, typeHints } from './hints.ts';
import type { CsvFindings } from './hints.ts';
import { SPARK_OPTIONS } from './options.ts';
import type { SparkOptions, SparkSource } from './options.ts';
import { commonCsvType } from './values.ts';

interface SparkCsvSource extends LineSource, SparkSource {
  /** The name under which the rows parsed at opening are kept, while there is room. */
  readonly cache: string;
  readonly rules: CsvRules;
  readonly types: readonly DataType[];
}

let lastSource = 0;

function dialectOf(options: SparkOptions): Dialect {
  const { sep = ',', quote = '"', escape = '\\', comment = '', lineSep = '\n' } = options;
  if (sep === '') throw invalidArgument('The option sep cannot be empty. Give a character.');
  if (!/^(\r\n?|\n)$/.test(lineSep))
    throw unsupported(`the lineSep ${JSON.stringify(lineSep)} for CSV`, 'Read the file as text.');
  const byteOf = (mark: string): number => mark.charCodeAt(0) || NONE;
  return {
    separator: encodeText(sep),
    byBlanks: false,
    quote: byteOf(quote),
    escape: byteOf(escape),
    comment: byteOf(comment),
    multiLine: options.multiLine ?? false,
    trimsStart: options.ignoreLeadingWhiteSpace ?? false,
    trimsEnd: options.ignoreTrailingWhiteSpace ?? false,
  };
}

/** The cells of a file's first record, or none if it has no record. */
async function firstRecord(
  job: Job,
  { file, head }: TextFile,
  dialect: Dialect,
): Promise<string[]> {
  for (let bytes: Uint8Array = head.slice(); ; bytes = await job.read(file, 0, bytes.length * 8)) {
    const extent = { start: hasUtf8Mark(bytes) ? 3 : 0, last: bytes.length, mostRecords: 1 };
    const { length, shapes, next } = sparkRecords(bytes.slice(), dialect, { ...extent, width: 1 });
    const isAll = bytes.length >= Math.min(file.size, LIMITS.recordBytes);
    if (next >= bytes.length && !isAll) continue;
    if (length === 0) return [];
    const width = shapes[FIELDS];
    checkColumnCount(file.path, width);
    const { bounds } = sparkRecords(bytes, dialect, { ...extent, width });
    return Array.from({ length: width }, (_, i) =>
      decodeText(bytes, bounds[2 * i], bounds[2 * i + 1]),
    );
  }
}

/** A blank name is `_c` and its position, and repeated names each gain theirs. */
function namesOf(cells: readonly string[], { header, nullValue }: SparkOptions): string[] {
  const counts = new Map<string, number>();
  for (const cell of cells)
    counts.set(cell.toLowerCase(), (counts.get(cell.toLowerCase()) ?? 0) + 1);
  return cells.map((cell, i) => {
    if (!header || cell === '' || cell === nullValue) return `_c${i}`;
    return counts.get(cell.toLowerCase()) === 1 ? cell : `${cell}${i}`;
  });
}

function declaredColumns(
  schema: readonly StructField[],
  options: SparkOptions,
): CsvRules['columns'] {
  const corrupt = corruptColumnIn(schema, options);
  return schema.map(({ name, type }, i) => {
    if (isNested(type) || type === 'void')
      throw new PercikError(
        'TYPE_MISMATCH',
        `CSV cannot hold the column "${name}", which is ${type}. Declare it as string.`,
      );
    return { type, field: i === corrupt ? -1 : i - Number(corrupt >= 0 && i > corrupt) };
  });
}

function checkHeader(path: string, headings: readonly string[], names: readonly string[]): void {
  const isAlike =
    headings.length === names.length && names.every((name, i) => sameName(name, headings[i]));
  if (isAlike) return;
  throw new PercikError(
    'MALFORMED_FILE',
    `The header of ${path} (${headings.join(', ')}) differs from the columns (${names.join(', ')}). Correct one, or set enforceSchema to true.`,
  );
}

interface Parsed {
  readonly parts: Part<ParsedCsv>[];
  readonly found: CsvFindings[];
}

async function parseAll(
  job: Job,
  splits: readonly Split[],
  rules: CsvRules,
  keeps: boolean,
): Promise<Parsed> {
  const parsed = Dataset.of(splits).map(parseSparkCsv, rules);
  const dataset = keeps ? parsed.keep() : parsed;
  return { parts: [...dataset.parts()], found: await job.collect(dataset.map(findingsOf, null)) };
}

/** Each split infers its own types. Those that differ from the table's are parsed again. */
async function parseAndSettle(
  job: Job,
  splits: readonly Split[],
  given: CsvRules,
  keeps: boolean,
): Promise<Parsed & { rules: CsvRules; types: DataType[] }> {
  const { parts, found } = await parseAll(job, splits, given, keeps);
  const types = given.columns.map(({ type }, i): DataType => {
    if (type) return type;
    const common = found
      .map(({ columns }) => columns[i].type)
      .reduce((a, b) => commonCsvType(a, b, given.options));
    return common === 'void' ? 'string' : common;
  });
  const rules = {
    ...given,
    columns: given.columns.map(({ field }, i) => ({ field, type: types[i] })),
  };
  const isInferred = given.columns.some(({ type }) => !type);
  const differs = ({ columns }: CsvFindings): boolean =>
    columns.some(({ type, hasEmpties }, i) => type !== types[i] && (type !== 'void' || hasEmpties));
  const pending = [...splits.keys()].filter((i) => isInferred && differs(found[i]));
  if (pending.length > 0) {
    const again = await parseAll(
      job,
      pending.map((i) => splits[i]),
      rules,
      keeps,
    );
    pending.forEach((split, i) => {
      parts[split] = again.parts[i];
      found[split] = { ...again.found[i], columns: found[split].columns };
    });
  }
  return { parts, found, rules, types };
}

async function open(
  job: Job,
  files: readonly FileHandle[],
  options: SparkOptions,
  label: string,
): Promise<Opened> {
  const dialect = dialectOf(options);
  const texts = await textFiles(job, files, options);
  const inFileOrder = sparkSplits(
    job,
    texts.map(({ file }) => file),
    dialect.multiLine,
  );
  const splits = partitionOrder(inFileOrder).map((i) => inFileOrder[i]);
  // Spark takes the first line of its first partition.
  const leader = texts.find(({ file }) => file === splits[0].file) as TextFile;
  const first = await firstRecord(job, leader, dialect);
  const names = options.schema?.map(({ name }) => name) ?? namesOf(first, options);
  const columns: CsvRules['columns'] = options.schema
    ? declaredColumns(options.schema, options)
    : names.map((_, field) => ({ field, type: options.inferSchema ? undefined : 'string' }));
  const expected = options.schema ? names.filter((_, i) => columns[i].field >= 0) : first;
  if (options.header && options.enforceSchema === false)
    for (const text of texts)
      checkHeader(text.file.path, await firstRecord(job, text, dialect), expected);

  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  // Files that were opened lately stay parsed, in up to half of the budget.
  const room = job.settings.memoryBytes / 2;
  const headings = options.header ? first : undefined;
  const given = { options, dialect, width: Math.max(1, expected.length), headings, columns };
  const { parts, found, rules, types } = await parseAndSettle(job, splits, given, bytes <= room);
  // As in Spark, it is an action that fails.
  const fails = options.mode === 'FAILFAST' && found.some(({ malformed }) => malformed > 0);
  const cache = `spark csv ${++lastSource}`;
  if (bytes <= room && !fails)
    job.caches.offer(cache, Dataset.pick(parts).map(batchOf, types), label, bytes, room);

  const schema = names.map((name, i) => ({ name, type: types[i] }));
  const reports = found.map(({ rows }) => ({ lines: rows }));
  const source: SparkCsvSource = {
    ...lineSource(sparkCsvFormat.name, label, splits, reports),
    options,
    cache,
    rules: { ...rules, fails },
    types,
  };
  const words = wordingOf(job);
  const invalid = Number(found.some((own) => own.columns.some((column) => column.hasInvalidBytes)));
  const ofEncoding = encodingHints(leader, options);
  const warnings = [
    ...(ofEncoding.length > 0
      ? ofEncoding
      : encodingWarnings(label, 'utf-8', true, { valid: 0, invalid }, words)),
    ...layoutHints(leader, options, words),
    ...(await totalWarnings(job, leader)),
    ...nameHints(names),
    ...rowHints(label, found, options),
    ...typeHints(schema, found, options),
  ];
  return { source, schema, warnings, options: { ...options } };
}

function scan(
  job: Job,
  { cache, splits, rules, types }: SparkCsvSource,
  columns: readonly number[],
): Dataset<Batch> {
  const parsed = job.caches.get<Batch>(cache);
  if (parsed) return parsed.map(pickColumns, columns);
  // Which rows are malformed must not depend on which columns are asked for.
  const needsAll =
    rules.fails ||
    rules.options.mode === 'DROPMALFORMED' ||
    columns.some((column) => rules.columns[column].field < 0);
  const wanted = needsAll ? [...types.keys()] : columns;
  return Dataset.of(splits)
    .map(parseSparkCsv, { ...rules, columns: wanted.map((column) => rules.columns[column]) })
    .map(
      batchOf,
      wanted.map((column) => types[column]),
    )
    .map(
      pickColumns,
      columns.map((column) => wanted.indexOf(column)),
    );
}

export const sparkCsvFormat: Format = { name: 'spark csv', options: SPARK_OPTIONS.csv, open, scan };
