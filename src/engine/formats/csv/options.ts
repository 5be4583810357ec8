import { checkWhole, invalidArgument } from '../../../common/arguments.ts';
import { parseSchema } from '../../types/parse-type.ts';
import type { SchemaLike } from '../../types/parse-type.ts';
import type { StructField } from '../../types/data-type.ts';
import { dateParser } from '../../types/values/date-patterns.ts';
import { describeJs } from '../../types/values/from-js.ts';
import type { ReadOptions } from '../source.ts';

export type ParseMode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

/** An option that is left out is detected. One that is given is obeyed. */
export interface CsvOptions {
  /** One or more characters. A space stands for any run of blanks, and "" for one column. */
  readonly sep?: string;
  readonly header?: boolean;
  /** False leaves every column as text. */
  readonly inferSchema?: boolean;
  /** Names and types for the columns, in order. */
  readonly schema?: SchemaLike;
  readonly encoding?: string;
  /** "" turns quoting off. */
  readonly quote?: string;
  readonly escape?: string;
  /** Lines that start with this character are skipped. "" says that there are no comments. */
  readonly comment?: string;
  readonly multiLine?: boolean;
  /** The one text that means a missing value, besides an empty field. */
  readonly nullValue?: string;
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace?: boolean;
  /** What becomes of a row with too few or too many fields, or a value that the schema refuses. */
  readonly mode?: ParseMode;
  /** Lines to skip before the table. Not in Spark. */
  readonly skipRows?: number;
  /** The rows that the header takes, of which the first has the names. Not in Spark. */
  readonly headerRows?: number;
  /** Lines to skip at the end, not counting blank ones. Not in Spark. */
  readonly skipFooter?: number;
  /** Whether a line that repeats the header is skipped. Not in Spark. */
  readonly skipRepeatedHeaders?: boolean;
  /** The decimal mark. Not in Spark. */
  readonly decimal?: '.' | ',';
  /** Whether 03/04/2024 is in April. Not in Spark. */
  readonly dayFirst?: boolean;
}

export interface CheckedCsvOptions extends Omit<CsvOptions, 'schema'> {
  readonly schema?: readonly StructField[];
}

/** Under a schema, or with no types to find, every line below the header is taken as a row. */
export function guessesRows({ schema, inferSchema = true }: CheckedCsvOptions): boolean {
  return !schema && inferSchema;
}

type Check = (value: unknown, name: string) => unknown;

function refuse(name: string, value: unknown, wanted: string): never {
  throw invalidArgument(`The option ${name} cannot be ${describeJs(value)}. Give ${wanted}.`);
}

export const flag: Check = (value, name) =>
  /^(true|false)$/i.test(String(value))
    ? /true/i.test(String(value))
    : refuse(name, value, 'true or false');

function text(pattern: RegExp, wanted: string): Check {
  return (value, name) =>
    typeof value === 'string' && pattern.test(value) ? value : refuse(name, value, wanted);
}

const anyText = text(/^/, 'a string');
const mark = text(/^[\0!-~]?$/, 'one ASCII character, or "" for none');
const datePattern: Check = (value, name) => (dateParser(anyText(value, name) as string), value);

const checkMode: Check = (value, name) =>
  (
    text(/^(permissive|dropmalformed|failfast)$/i, 'PERMISSIVE, DROPMALFORMED or FAILFAST')(
      value,
      name,
    ) as string
  ).toUpperCase();

const CHECKS: Record<keyof CsvOptions, Check> = {
  sep: (value, name) =>
    text(/^[^\r\n]*$/, 'characters other than line breaks')(value === '\\t' ? '\t' : value, name),
  header: flag,
  inferSchema: flag,
  schema: (value) => parseSchema(value as SchemaLike),
  encoding: anyText,
  quote: mark,
  escape: mark,
  comment: mark,
  multiLine: flag,
  nullValue: anyText,
  dateFormat: datePattern,
  timestampFormat: datePattern,
  ignoreLeadingWhiteSpace: flag,
  ignoreTrailingWhiteSpace: flag,
  mode: checkMode,
  skipRows: (value, name) => checkWhole(name, value, 0),
  headerRows: (value, name) => checkWhole(name, value, 1, 100),
  skipFooter: (value, name) => checkWhole(name, value, 0),
  skipRepeatedHeaders: flag,
  decimal: text(/^[.,]$/, '"." or ","'),
  dayFirst: flag,
};

const SYNONYMS: Readonly<Record<string, string>> = { delimiter: 'sep', charset: 'encoding' };

export const CSV_OPTIONS = [...Object.keys(CHECKS), ...Object.keys(SYNONYMS)];

export function checkCsvOptions(options: ReadOptions): CheckedCsvOptions {
  const given = Object.entries(options).filter(([, value]) => value != null);
  return Object.fromEntries(
    given.map(([key, value]) => {
      const name = (SYNONYMS[key] ?? key) as keyof CsvOptions;
      return [name, CHECKS[name](value, name)];
    }),
  );
}
