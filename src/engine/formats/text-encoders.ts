import { invalidArgument } from '../../common/arguments.ts';
import { PercikError, unsupported } from '../../common/errors.ts';
import { readerOf } from '../columns/read.ts';
import { isNumeric } from '../types/data-type.ts';
import { dateFormatter } from '../types/values/date-patterns.ts';
import { formatValue } from '../types/values/format.ts';
import { linesToBlob } from './encoder.ts';
import type { Encoder, WriteOptions } from './encoder.ts';
import { jsonObject, textFormatter } from './text-types.ts';
import type { DateFormats } from './text-types.ts';
import { checkCompression } from './write-options.ts';

export interface CsvWriteOptions extends DateFormats {
  /** False by default, as in Spark. */
  readonly header?: boolean;
  readonly sep?: string;
  readonly quote?: string;
  /** What goes before a quote within a field. By default the quote itself, where Spark has `\`. */
  readonly escape?: string;
  readonly quoteAll?: boolean;
  readonly nullValue?: string;
  /** What is written for empty text. By default a pair of quotes. */
  readonly emptyValue?: string;
  /** Trims text. Both are true by default with `percik.read.detect` off, as in Spark. */
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace?: boolean;
  readonly lineSep?: string;
  /** Puts `'` before text that a spreadsheet would run as a formula. Not in Spark. */
  readonly escapeFormulas?: boolean;
}

export interface JsonWriteOptions extends DateFormats {
  /** False writes the members that are null too. */
  readonly ignoreNullFields?: boolean;
  readonly lineSep?: string;
}

function packed(blob: Blob, { compression }: WriteOptions): Blob | Promise<Blob> {
  if (compression !== 'gzip') return blob;
  return new Response(blob.stream().pipeThrough(new CompressionStream('gzip'))).blob();
}

/** Adds what all the formats of lines have: the line end, and gzip. */
function ofLines({ options, extension, check, encode, name }: Encoder): Encoder {
  return {
    name,
    options: [...options, 'lineSep', 'compression'],
    extension: (given) => extension(given) + (given.compression === 'gzip' ? '.gz' : ''),
    check(schema, given) {
      checkCompression(given, ['none', 'gzip']);
      const { lineSep = '\n' } = given as JsonWriteOptions;
      if (!(name === 'text' ? /./s : /^(\r\n?|\n)$/).test(lineSep))
        throw unsupported(
          `the lineSep ${JSON.stringify(lineSep)} for ${name}`,
          'Give "\\n" or "\\r\\n".',
        );
      check?.(schema, given);
    },
    encode: async (batch, schema, given, task) =>
      packed(await encode(batch, schema, given, task), given),
  };
}

function checkDateFormats({ dateFormat, timestampFormat }: DateFormats): void {
  for (const pattern of [dateFormat, timestampFormat]) if (pattern) dateFormatter(pattern);
}

export const csvEncoder = ofLines({
  name: 'csv',
  options: [
    'header',
    'sep',
    'quote',
    'escape',
    'quoteAll',
    'nullValue',
    'emptyValue',
    'ignoreLeadingWhiteSpace',
    'ignoreTrailingWhiteSpace',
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
      emptyValue,
      lineSep = '\n',
      escapeFormulas,
      ignoreLeadingWhiteSpace: trimsStart,
      ignoreTrailingWhiteSpace: trimsEnd,
    } = options;
    // Quotes keep blanks from a reader that trims, unless an option has settled their fate.
    const needsQuotes = trimsStart === undefined ? /^$|^\s|\s$|[\r\n]/ : /^$|[\r\n]/;
    // Part of a longer separator could join with the one beside it.
    const marks = [...sep, quote];
    const field = (padded: string, isText: boolean): string => {
      const started = trimsStart ? padded.replace(/^[\0- ]+/, '') : padded;
      const given = trimsEnd ? started.replace(/(?<![\0- ])[\0- ]+$/, '') : started;
      if (given === '' && emptyValue !== undefined) return emptyValue;
      const text =
        isText && escapeFormulas && /^\s*[=+\-@]|^[\t\r]/.test(given) ? `'${given}` : given;
      if (!quoteAll && !marks.some((mark) => text.includes(mark)) && !needsQuotes.test(text))
        return text;
      const guarded = escape === quote ? text : text.split(escape).join(escape + escape);
      return quote + guarded.split(quote).join(escape + quote) + quote;
    };
    const quotesNulls = quoteAll && trimsStart !== undefined;
    // Blanks that part fields are read as one, so a null between them must show.
    const blank = (sep.trim() === '' && sep !== '\t') || quotesNulls ? quote + quote : '';
    const isBare =
      !quotesNulls && /^\S+$/.test(nullValue) && !marks.some((mark) => nullValue.includes(mark));
    const nullText = isBare ? nullValue : nullValue ? field(nullValue, false) : blank;
    const cells = schema.map(({ type }, i) => {
      const [read, format, isText] = [
        readerOf(columns[i]),
        textFormatter(type, options),
        !isNumeric(type),
      ];
      return (row: number): string => {
        const value = read(row);
        return value === null ? nullText : field(format(value), isText);
      };
    });
    const names = header ? schema.map(({ name }) => field(name, true)).join(sep) + lineSep : '';
    // A blank line would be skipped in reading, so a lone null is written as an empty quoted field.
    return linesToBlob(
      length,
      (row) => cells.map((cell) => cell(row)).join(sep) || quote + quote,
      names,
      lineSep,
    );
  },
});

export const jsonEncoder = ofLines({
  name: 'json',
  options: ['dateFormat', 'timestampFormat', 'ignoreNullFields'],
  extension: () => '.json',
  check: (_, options) => checkDateFormats(options),
  encode({ columns, length }, schema, options: JsonWriteOptions) {
    const [readers, format] = [columns.map(readerOf), jsonObject(schema, options)];
    return linesToBlob(
      length,
      (row) => format((field) => readers[field](row)),
      '',
      options.lineSep,
    );
  },
});

export const textEncoder = ofLines({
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
  encode({ columns, length }, [{ type }], { lineSep }: JsonWriteOptions) {
    const read = readerOf(columns[0]);
    return linesToBlob(
      length,
      (row) => (read(row) === null ? '' : formatValue(read(row), type, 'cast')),
      '',
      lineSep,
    );
  },
});
