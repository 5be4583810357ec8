// Finds options, a schema and casts with which Spark reads a CSV file to the same table as we did.
// Nothing is taken on trust: each guess is tried here, by Spark's rules, on every row.
import type { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { TEXT_MARKER } from '../engine/formats/cells/convert.ts';
import type { CsvSource } from '../engine/formats/csv/csv.ts';
import { BACKSLASH } from '../engine/formats/csv/dialect.ts';
import * as F from '../engine/api/functions.ts';
import type { Scan } from '../engine/logical/plan.ts';
import { isIntegral, isNumeric, isTemporal } from '../engine/types/data-type.ts';
import type { DataType } from '../engine/types/data-type.ts';
import { decodeText } from '../engine/types/values/utf8.ts';
import { allLinesMatch, reopened } from './line-reading.ts';

/** How a column is got from its text. Without `cast`, Spark's reader is told its type. */
export interface Reading {
  readonly cast?: (text: Column) => Column;
}

export interface CsvReading {
  readonly options: { readonly header: boolean; readonly sep: string; readonly escape: string };
  readonly columns: readonly Reading[];
}

/** Spellings that Spark's reader takes as they are. */
const PLAIN: Partial<Record<DataType, string>> = {
  string: '^',
  double: String.raw`^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`,
  boolean: '^(true|false|True|False|TRUE|FALSE)$',
  date: String.raw`^\d{4}-\d\d-\d\d$`,
  timestamp: String.raw`^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d$`,
};

function plainSpelling(type: DataType): string {
  return isIntegral(type) ? String.raw`^-?\d+$` : (PLAIN[type] ?? '(?!)');
}

const DAYS = ['M/d/yyyy', 'd/M/yyyy', 'd.M.yyyy', 'd-M-yyyy', 'M-d-yyyy', 'yyyy/M/d'];
const TIMES = [' H:mm', ' H:mm:ss', ' h:mm a', ' h:mm:ss a'];

function castsTo(type: DataType): ((text: Column) => Column)[] {
  const trimmed = (text: Column): Column => F.nullif(F.trim(text), F.lit(''));
  if (type === 'string') {
    const unmarked = (text: Column): Column => F.when(text.rlike(TEXT_MARKER.source).not(), text);
    return [unmarked, trimmed, (text) => unmarked(trimmed(text))];
  }
  const plainly = (text: Column): Column => text.try_cast(type);
  if (isNumeric(type)) {
    return [
      plainly,
      (text) => plainly(F.regexp_replace(text, '[^-0-9.]', '')),
      (text) => plainly(F.translate(F.regexp_replace(text, '[^-0-9,]', ''), ',', '.')),
    ];
  }
  if (!isTemporal(type)) return [plainly];
  const patterns = type === 'date' ? DAYS : DAYS.flatMap((day) => TIMES.map((time) => day + time));
  return [
    plainly,
    ...patterns.map((pattern) => (text: Column) => F.to_timestamp(text, pattern).cast(type)),
  ];
}

/** Equal for two columns that have the same values in the same places. */
const fingerprint = (column: Column): Column =>
  F.sum(F.hash(F.col('place'), column, column.isNull()));

async function totals(
  table: DataFrame,
  measures: readonly Column[],
  options: JobOptions,
): Promise<unknown[]> {
  const placed = table.withColumn('place', F.monotonically_increasing_id());
  const [row] = await placed
    .agg(measures.map((measure, i) => measure.alias(`m${i}`)))
    .collect(options);
  return Object.values(row);
}

/** Matches a line that is one whole record, with nothing in it that readers disagree on. */
function recordPattern(sep: string, escape: string, width: number): string {
  const mark = `\\u${sep.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const quoted = escape === '"' ? '"[^"]*(?:""[^"]*)*"' : String.raw`"[^"\\]*(?:\\"[^"\\]*)*"`;
  const field = `(?:${quoted}|(?!\\s*")[^${mark}]*)`;
  return `^(?=.*\\S)(?!.*[\\u0000\\ufffd])${field}(?:${mark}${field}){${width - 1}}$`;
}

async function tryReading(
  table: DataFrame,
  scan: Scan,
  jobOptions: JobOptions,
): Promise<CsvReading | undefined> {
  const {
    splits: [{ dialect, width }],
    hasHeader: header,
  } = scan.source as CsvSource;
  const [sep, escape] = [
    decodeText(dialect.separator) || ',',
    dialect.escape === BACKSLASH ? '\\' : '"',
  ];
  if (sep.length > 1 || dialect.byBlanks || width !== scan.output.length) return undefined;
  if (!(await allLinesMatch(scan, recordPattern(sep, escape, width), table.session, jobOptions)))
    return undefined;

  const names = scan.output.map((_, i) => `c${i}`);
  const options = { header, sep, escape };
  const texts = await reopened(scan, table.session, jobOptions, 'csv', {
    ...options,
    schema: names.map((name) => ({ name, type: 'string' })),
    quote: '"',
    comment: '',
    skipRows: 0,
    multiLine: false,
    ignoreLeadingWhiteSpace: false,
    ignoreTrailingWhiteSpace: false,
  });
  const cells = names.map((name) => F.nullif(F.col(name), F.lit('')));
  const wanted = await totals(
    table.toDF(names),
    names.map((name) => fingerprint(F.col(name))),
    jobOptions,
  );
  const direct = scan.output.map(({ type }, i) =>
    fingerprint(F.when(cells[i].rlike(plainSpelling(type)), cells[i].try_cast(type))),
  );
  const strays = scan.output.map(({ type }, i) =>
    F.count_if(cells[i].rlike(plainSpelling(type)).not()),
  );
  const found = await totals(texts, [...direct, ...strays], jobOptions);
  const columns: Reading[] = [];
  for (const [i, { type }] of scan.output.entries()) {
    if (found[i] === wanted[i] && found[width + i] === 0) {
      columns.push({});
      continue;
    }
    const casts = castsTo(type);
    const tried = await totals(
      texts,
      casts.map((cast) => fingerprint(cast(cells[i]))),
      jobOptions,
    );
    if (!tried.includes(wanted[i])) return undefined;
    columns.push({ cast: casts[tried.indexOf(wanted[i])] });
  }
  return { options, columns };
}

/** Nothing if Spark cannot read the file as it stands. */
export function csvReading(
  table: DataFrame,
  scan: Scan,
  options: JobOptions,
): Promise<CsvReading | undefined> {
  return tryReading(table, scan, options).catch((error: PercikError) => {
    // In ANSI mode, a guess that is wrong fails.
    if (error.code === 'INVALID_CAST' || error.code === 'MALFORMED_FILE') return undefined;
    throw error;
  });
}
