import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { readerOf } from '../columns/read.ts';
import {
  elementType,
  isArray,
  isDecimal,
  isNumeric,
  isStruct,
  structFields,
} from '../types/data-type.ts';
import type { DataType, StructField } from '../types/data-type.ts';
import { formatTimestamp, MICROS_PER_DAY } from '../types/values/calendar.ts';
import { dateFormatter } from '../types/values/date-patterns.ts';
import { formatValue } from '../types/values/format.ts';
import type { Value } from '../types/values/value.ts';
import { linesToBlob } from './encoder.ts';
import type { Encoder } from './encoder.ts';

export interface DateFormats {
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
}

export interface CsvWriteOptions extends DateFormats {
  /** False by default, as in Spark. */
  readonly header?: boolean;
  readonly sep?: string;
  readonly quote?: string;
  /** What goes before a quote within a field. By default the quote itself, where Spark has `\`. */
  readonly escape?: string;
  readonly quoteAll?: boolean;
  readonly nullValue?: string;
  /** Puts `'` before text that a spreadsheet would run as a formula. Not in Spark. */
  readonly escapeFormulas?: boolean;
}

type Formatter = (value: Value) => string;

function isoTimestamp(micros: number): string {
  const [whole, fraction = ''] = formatTimestamp(micros).split('.');
  return `${whole.replace(' ', 'T')}.${fraction.padEnd(fraction.length > 3 ? 6 : 3, '0')}Z`;
}

function formatterOf(type: DataType, { dateFormat, timestampFormat }: DateFormats): Formatter {
  if (type === 'timestamp')
    return (timestampFormat ? dateFormatter(timestampFormat) : isoTimestamp) as Formatter;
  if (type !== 'date' || !dateFormat) return (value) => formatValue(value, type, 'cast');
  const format = dateFormatter(dateFormat);
  return (days) => format((days as number) * MICROS_PER_DAY);
}

function checkDateFormats({ dateFormat, timestampFormat }: DateFormats): void {
  for (const pattern of [dateFormat, timestampFormat]) if (pattern) dateFormatter(pattern);
}

export const csvEncoder: Encoder = {
  name: 'csv',
  options: [
    'header',
    'sep',
    'quote',
    'escape',
    'quoteAll',
    'nullValue',
    'dateFormat',
    'timestampFormat',
    'escapeFormulas',
  ],
  extension: () => '.csv',
  check(_, options: CsvWriteOptions) {
    checkDateFormats(options);
    const { sep = ',', quote = '"', escape = quote, nullValue = '' } = options;
    const isMark = (mark: string): boolean => /^[!-~]$/.test(mark) && !sep.includes(mark);
    if (!/^[^\r\n]+$/.test(sep) || !isMark(quote) || !isMark(escape)) {
      throw invalidArgument(
        'Writing CSV needs a sep without line breaks, and one other ASCII character each as quote and escape.',
      );
    }
    if (/[\r\n]/.test(nullValue))
      throw invalidArgument('nullValue cannot hold a line break. Give a word such as "NA".');
  },
  encode({ columns, length }, schema, options: CsvWriteOptions) {
    const {
      header,
      sep = ',',
      quote = '"',
      escape = quote,
      quoteAll,
      nullValue = '',
      escapeFormulas,
    } = options;
    // Part of a longer separator could join with the one beside it.
    const marks = [...sep, quote];
    const field = (given: string, isText: boolean): string => {
      const text =
        isText && escapeFormulas && /^\s*[=+\-@]|^[\t\r]/.test(given) ? `'${given}` : given;
      if (
        !quoteAll &&
        !marks.some((mark) => text.includes(mark)) &&
        !/^$|^\s|\s$|[\r\n]/.test(text)
      )
        return text;
      const guarded = escape === quote ? text : text.split(escape).join(escape + escape);
      return quote + guarded.split(quote).join(escape + quote) + quote;
    };
    // Blanks that part fields are read as one, so a null between them must show.
    const blank = sep.trim() === '' && sep !== '\t' ? quote + quote : '';
    const isBare = /^\S+$/.test(nullValue) && !marks.some((mark) => nullValue.includes(mark));
    const nullText = isBare ? nullValue : nullValue ? field(nullValue, false) : blank;
    const cells = schema.map(({ type }, i) => {
      const [read, format, isText] = [
        readerOf(columns[i]),
        formatterOf(type, options),
        !isNumeric(type),
      ];
      return (row: number): string => {
        const value = read(row);
        return value === null ? nullText : field(format(value), isText);
      };
    });
    const names = header ? `${schema.map(({ name }) => field(name, true)).join(sep)}\n` : '';
    // A blank line would be skipped in reading, so a lone null is written as an empty quoted field.
    return linesToBlob(
      length,
      (row) => cells.map((cell) => cell(row)).join(sep) || quote + quote,
      names,
    );
  },
};

function jsonObject(
  fields: readonly StructField[],
  options: DateFormats,
): (valueAt: (field: number) => Value) => string {
  const members = fields.map(({ name, type }) => ({
    key: JSON.stringify(name),
    format: jsonFormatter(type, options),
  }));
  return (valueAt) => {
    const texts = members.flatMap(({ key, format }, i) => {
      const value = valueAt(i);
      return value === null ? [] : `${key}:${format(value)}`;
    });
    return `{${texts.join(',')}}`;
  };
}

function jsonFormatter(type: DataType, options: DateFormats): Formatter {
  if (isArray(type)) {
    const element = jsonFormatter(elementType(type), options);
    return (items) =>
      `[${(items as Value[]).map((item) => (item === null ? 'null' : element(item))).join(',')}]`;
  }
  if (isStruct(type)) {
    const format = jsonObject(structFields(type), options);
    return (items) => format((field) => (items as Value[])[field]);
  }
  if (type === 'binary')
    return (bytes) =>
      `"${btoa(Array.from(bytes as Uint8Array, (byte) => String.fromCharCode(byte)).join(''))}"`;
  const format = formatterOf(type, options);
  if (type === 'boolean' || type === 'long' || isDecimal(type)) return format;
  return (value) =>
    isNumeric(type) && Number.isFinite(value) ? format(value) : JSON.stringify(format(value));
}

export const jsonEncoder: Encoder = {
  name: 'json',
  options: ['dateFormat', 'timestampFormat'],
  extension: () => '.json',
  check: (_, options) => checkDateFormats(options),
  encode({ columns, length }, schema, options: DateFormats) {
    const [readers, format] = [columns.map(readerOf), jsonObject(schema, options)];
    return linesToBlob(length, (row) => format((field) => readers[field](row)));
  },
};

export const textEncoder: Encoder = {
  name: 'text',
  options: [],
  extension: () => '.txt',
  check(schema) {
    if (schema.length === 1) return;
    throw new PercikError(
      'TYPE_MISMATCH',
      `A text file holds one column, but the table has ${schema.length}. Select one, or join them with F.concat_ws.`,
    );
  },
  encode({ columns, length }, [{ type }]) {
    const read = readerOf(columns[0]);
    return linesToBlob(length, (row) =>
      read(row) === null ? '' : formatValue(read(row), type, 'cast'),
    );
  },
};
