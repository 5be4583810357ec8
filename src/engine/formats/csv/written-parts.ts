// The CSV parts that our own writer made, whose layout is known from their folder's entry.
import { isNested } from '../../types/data-type.ts';
import type { StructField } from '../../types/data-type.ts';
import type { PartsEntry } from '../folder-entry.ts';
import type { ReadOptions } from '../source.ts';
import { checkCsvOptions } from './options.ts';
import type { CheckedCsvOptions } from './options.ts';

/** The columns as they read back. Without a header they are named as Spark names them. */
export function csvColumns({ columns, options }: PartsEntry): StructField[] {
  return columns.map(({ name, type }, i) => ({
    name: options.header ? name : `_c${i}`,
    type: isNested(type) ? 'string' : type,
  }));
}

/** The reader's options that undo the writer's, and leave nothing to detect. */
export function writtenDialect({ options }: PartsEntry): CheckedCsvOptions {
  const { header = false, sep = ',', quote = '"', escape = quote } = options as CheckedCsvOptions;
  const { nullValue = '', dateFormat, timestampFormat } = options as CheckedCsvOptions;
  return {
    header,
    sep,
    quote,
    escape,
    nullValue,
    ...(dateFormat && { dateFormat }),
    ...(timestampFormat && { timestampFormat }),
    encoding: 'utf-8',
    comment: '',
    skipRows: 0,
    decimal: '.',
    multiLine: true,
    ignoreLeadingWhiteSpace: false,
    ignoreTrailingWhiteSpace: false,
  };
}

/** An option that is given wins. One that cuts the text otherwise leaves the columns to be inferred. */
export function writtenCsvOptions(entry: PartsEntry, options: ReadOptions): ReadOptions {
  const given = checkCsvOptions(options);
  const written = writtenDialect(entry);
  const cutsAlike = (['header', 'sep', 'quote', 'skipRows'] as const).every(
    (name) => (given[name] ?? written[name]) === written[name],
  );
  const keepsTypes = cutsAlike && given.inferSchema === undefined;
  return { ...written, ...(keepsTypes && { schema: csvColumns(entry) }), ...given };
}
