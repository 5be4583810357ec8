import { invalidArgument } from '../../common/arguments.ts';
import { unsupported } from '../../common/errors.ts';
import { describeJs } from '../types/values/from-js.ts';
import type { WriteOptions } from './encoder.ts';

const FLAGS = [
  ...['header', 'quoteAll', 'escapeFormulas', 'ignoreNullFields'],
  ...['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace'],
];

/** Options that do not change how the files are read back, so that each append may have its own. */
export const PER_WRITE_OPTIONS = [
  ...['quoteAll', 'escapeFormulas', 'compression', 'ignoreNullFields', 'emptyValue', 'lineSep'],
  ...['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace'],
];

const SYNONYMS: Readonly<Record<string, string>> = {
  delimiter: 'sep',
  codec: 'compression',
  charset: 'encoding',
};

/** Spark's options of which Percik has only these values, if any. */
const FIXED: Readonly<Record<string, RegExp>> = {
  encoding: /^utf-?8$/i,
  escapeQuotes: /^true$/i,
  timeZone: /^(UTC|GMT|Z|\+00:00)$/i,
  charToEscapeQuoteEscaping: /(?!)/,
};

export const OTHER_WRITE_OPTIONS = [
  'partitionOverwriteMode',
  'maxRecordsPerFile',
  ...Object.keys(SYNONYMS),
  ...Object.keys(FIXED),
];

/** Where Spark's defaults differ from ours. */
export const SPARK_CSV_DEFAULTS: WriteOptions = {
  escape: '\\',
  ignoreLeadingWhiteSpace: true,
  ignoreTrailingWhiteSpace: true,
};

/** `gzip` also for the name of Hadoop's class. */
function codecNamed(name: string): string {
  const codec = name.toLowerCase().replace(/^.*\.|codec$/g, '');
  return codec === 'uncompressed' ? 'none' : codec;
}

function checkedValue(name: string, value: unknown): unknown {
  const isFlag = FLAGS.includes(name);
  if (isFlag && /^(true|false)$/i.test(String(value))) return /true/i.test(String(value));
  if (isFlag || typeof value !== 'string')
    throw invalidArgument(
      `The option ${name} cannot be ${describeJs(value)}. Give ${isFlag ? 'true or false' : 'a string'}.`,
    );
  if (name === 'compression') return codecNamed(value);
  return name === 'sep' && value === '\\t' ? '\t' : value;
}

/** Leaves out an option that is null, or that asks for what is done in any case. */
export function effectiveOptions(given: WriteOptions): WriteOptions {
  const entries = Object.entries(given).flatMap(([key, value]) => {
    const name = Object.hasOwn(SYNONYMS, key) ? SYNONYMS[key] : key;
    if (value == null) return [];
    if (!Object.hasOwn(FIXED, name)) return [[name, value] as const];
    if (FIXED[name].test(String(value))) return [];
    throw unsupported(`the option ${name} with ${describeJs(value)} for writing`, 'Leave it out.');
  });
  return Object.fromEntries(entries);
}

/** As in Spark, a flag may be given as text. */
export function checkedValues(options: WriteOptions): WriteOptions {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, checkedValue(name, value)]),
  );
}

/** Nothing if the option is left out, and so the setting decides. */
export function isDynamicOverwrite(mode: unknown): boolean | undefined {
  if (mode === undefined) return undefined;
  if (/^(static|dynamic)$/i.test(String(mode))) return /dynamic/i.test(String(mode));
  throw invalidArgument(
    `The option partitionOverwriteMode cannot be ${describeJs(mode)}. Give "static" or "dynamic".`,
  );
}

/** Nothing if there is no limit, which Spark takes 0 or less to mean. */
export function rowsPerFile(given: unknown): number | undefined {
  if (given === undefined) return undefined;
  if (/^-?\d+$/.test(String(given))) return Number(given) > 0 ? Number(given) : undefined;
  throw invalidArgument(
    `The option maxRecordsPerFile cannot be ${describeJs(given)}. Give a whole number.`,
  );
}

export function checkCompression({ compression }: WriteOptions, codecs: readonly string[]): void {
  if (compression === undefined || codecs.includes(compression as string)) return;
  throw unsupported(
    `the compression ${describeJs(compression)} for this format`,
    `Give one of ${codecs.join(', ')}.`,
  );
}
