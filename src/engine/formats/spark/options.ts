// The options of Spark's own readers, which hold when `percik.read.detect` is off.
import { invalidArgument } from '../../../common/arguments.ts';
import { unsupported } from '../../../common/errors.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { checkCsvOptions, CSV_OPTIONS, flag } from '../csv/options.ts';
import type { CheckedCsvOptions } from '../csv/options.ts';
import type { ReadOptions } from '../source.ts';

/** Options that only Spark's way of reading has. They need `percik.read.detect` to be false. */
export interface SparkReadOptions {
  /** The text column of the schema that gets each malformed row. By default `_corrupt_record`. */
  readonly columnNameOfCorruptRecord?: string;
  /** What a quoted empty field stands for. */
  readonly emptyValue?: string;
  readonly nanValue?: string;
  readonly positiveInf?: string;
  readonly negativeInf?: string;
  /** False infers a timestamp for a column of dates. */
  readonly preferDate?: boolean;
  /** False refuses a header that differs from the schema. */
  readonly enforceSchema?: boolean;
  readonly lineSep?: string;
  readonly primitivesAsString?: boolean;
  readonly prefersDecimal?: boolean;
  readonly inferTimestamp?: boolean;
  readonly dropFieldIfAllNull?: boolean;
  readonly allowComments?: boolean;
  readonly allowUnquotedFieldNames?: boolean;
  readonly allowSingleQuotes?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowNonNumericNumbers?: boolean;
  readonly allowBackslashEscapingAnyCharacter?: boolean;
  readonly allowUnquotedControlChars?: boolean;
  /** Reads only the files whose names match this glob. */
  readonly pathGlobFilter?: string;
  readonly recursiveFileLookup?: boolean;
  /** The folder below which names such as `year=2024` give columns. */
  readonly basePath?: string;
}

export type SparkOptions = CheckedCsvOptions &
  SparkReadOptions & {
    readonly mergeSchema?: boolean;
    /** Whether date patterns are read as Spark 2 read them. */
    readonly isLegacy?: boolean;
  };

/** The source of a CSV or JSON file that is read as Spark reads it. */
export interface SparkSource {
  readonly options: SparkOptions;
}

const JSON_FLAGS = [
  ...['primitivesAsString', 'prefersDecimal', 'inferTimestamp', 'dropFieldIfAllNull'],
  ...['allowComments', 'allowUnquotedFieldNames', 'allowSingleQuotes', 'allowNumericLeadingZeros'],
  ...['allowNonNumericNumbers', 'allowBackslashEscapingAnyCharacter', 'allowUnquotedControlChars'],
];
const FLAGS = [...JSON_FLAGS, 'preferDate', 'enforceSchema', 'recursiveFileLookup', 'mergeSchema'];

/** These set limits or save time, and change no row that is read. */
const TUNING = ['samplingRatio', 'maxColumns', 'maxCharsPerColumn', 'maxMalformedLogPerPartition'];

/** Options of which Percik has only these values, if any. */
const FIXED: Readonly<Record<string, RegExp>> = {
  locale: /^en(-US)?$/i,
  timeZone: /^(UTC|GMT|Z|\+00:00)$/i,
  unescapedQuoteHandling: /^STOP_AT_DELIMITER$/i,
  charToEscapeQuoteEscaping: /(?!)/,
  modifiedBefore: /(?!)/,
  modifiedAfter: /(?!)/,
};

const FOR_FILES = ['schema', 'pathGlobFilter', 'recursiveFileLookup', 'basePath'];
const FOR_RECORDS = [
  ...['encoding', 'charset', 'lineSep', 'multiLine', 'mode', 'columnNameOfCorruptRecord'],
  ...['dateFormat', 'timestampFormat', ...FOR_FILES],
];

/** By format. */
export const SPARK_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  csv: [
    ...['sep', 'delimiter', 'header', 'inferSchema', 'quote', 'escape', 'comment', 'enforceSchema'],
    ...['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace', 'preferDate', 'nullValue'],
    ...['emptyValue', 'nanValue', 'positiveInf', 'negativeInf', ...FOR_RECORDS],
  ],
  json: [...JSON_FLAGS, ...FOR_RECORDS],
  text: ['wholetext', 'lineSep', 'encoding', ...FOR_FILES],
  parquet: ['mergeSchema', ...FOR_FILES],
};

export const ALL_SPARK_OPTIONS = [
  ...new Set(Object.values(SPARK_OPTIONS).flat()),
  ...TUNING,
  ...Object.keys(FIXED),
];

function checkedValue(name: string, value: unknown): ReadOptions {
  // What a date pattern may hold depends on a setting, so it is checked where it is used.
  if (CSV_OPTIONS.includes(name) && !name.endsWith('Format')) {
    const isNumber = name === 'nullValue' && typeof value === 'number';
    return { ...checkCsvOptions({ [name]: isNumber ? String(value) : value }) };
  }
  if (FLAGS.includes(name)) return { [name]: flag(value, name) };
  if (typeof value !== 'object') return { [name]: String(value) };
  throw invalidArgument(`The option ${name} cannot be ${describeJs(value)}. Give a string.`);
}

/** Spark passes over an option that the format does not have. Here that comes with a warning. */
export function checkSparkOptions(
  format: string,
  given: ReadOptions,
): { options: SparkOptions; warnings: string[] } {
  const options = {};
  const warnings: string[] = [];
  for (const [name, value] of Object.entries(given)) {
    if (value == null || TUNING.includes(name)) continue;
    if (SPARK_OPTIONS[format].includes(name)) Object.assign(options, checkedValue(name, value));
    else if (!Object.hasOwn(FIXED, name))
      warnings.push(`Spark's ${format} reader has no option "${name}", so it changed nothing.`);
    else if (!FIXED[name].test(String(value)))
      throw unsupported(`the option ${name} with ${describeJs(value)}`, 'Leave it out.');
  }
  return { options, warnings };
}
