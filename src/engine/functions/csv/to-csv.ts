import { atMost } from '../../../common/surplus-arguments.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { callOf } from '../../expressions/syntax.ts';
import {
  elementType,
  isArray,
  isMap,
  isStruct,
  isTemporal,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { MapEntry } from '../../types/kinds/map.ts';
import { formatValue } from '../../types/values/format.ts';
import type { Value } from '../../types/values/value.ts';
import { family } from '../define.ts';
import { DATE_OPTIONS, scalarText, timeWriter } from '../text-formats/values.ts';
import { folded, Options, optionsSyntax } from '../text-formats/options.ts';
import type { FormatOptions } from '../text-formats/options.ts';
import { Dialect, DIALECT_OPTIONS } from './dialect.ts';

const OPTIONS = [...DIALECT_OPTIONS, ...DATE_OPTIONS, 'quoteAll'] as const;

type WriteOptions = Options<(typeof OPTIONS)[number]>;

type Write = (value: Value) => string;

/** A field before it is quoted. Within a nested value, a null takes its blank away with it. */
function textWriter(type: DataType, options: WriteOptions): Write {
  const nullText = options.text('nullValue') ?? '';
  const partWriter = (inner: DataType): Write => {
    const write = textWriter(inner, options);
    return (part) => (part === null ? nullText && ` ${nullText}` : ` ${write(part)}`);
  };
  const listed = (parts: string[]): string => parts.join(',').replace(/^ /, '');
  if (isArray(type)) {
    const write = partWriter(elementType(type));
    return (items) => `[${listed((items as Value[]).map((item) => write(item)))}]`;
  }
  if (isStruct(type)) {
    const writers = structFields(type).map((field) => partWriter(field.type));
    return (members) => `{${listed((members as Value[]).map((member, i) => writers[i](member)))}}`;
  }
  if (isMap(type)) {
    const writeKey = partWriter(mapParts(type).key);
    const writeValue = partWriter(mapParts(type).value);
    const writeEntry = ([key, value]: MapEntry): string =>
      `${writeKey(key)} ->${writeValue(value)}`;
    return (entries) => `{${listed((entries as MapEntry[]).map(writeEntry))}}`;
  }
  if (isTemporal(type)) return timeWriter(type, options);
  return (value) =>
    type === 'binary' ? formatValue(value, type, 'show') : scalarText(value, type);
}

function writerOf([{ type }, given]: readonly Expr[]): (members: Value[]) => string | null {
  if (!isStruct(type))
    throw new ArgumentError(`it needs a struct, but got ${type}. Use struct(…).`);
  const options = new Options(given, OPTIONS);
  const dialect = new Dialect(options, true);
  const quotesAll = options.flag('quoteAll');
  const nullText = options.text('nullValue') ?? '';
  const emptyText = options.text('emptyValue') ?? '""';
  const writers = structFields(type).map((field) => textWriter(field.type, options));
  const fieldOf = (member: Value, position: number): string => {
    const text = member === null ? nullText : dialect.trimmed(writers[position](member));
    if (member !== null && text === '') return emptyText;
    const looksLikeComment = position === 0 && text.startsWith('#');
    return quotesAll || looksLikeComment || dialect.needsQuotes(text) ? dialect.quoted(text) : text;
  };
  return (members) => members.map(fieldOf).join(dialect.separator) || null;
}

const toCsv: Definition = {
  name: 'to_csv',
  doc: 'A struct as a line of CSV.',
  params: ['col any', 'options? any plain'],
  coerce([value, ...options]) {
    const args = [value, ...options.map((arg) => folded(arg, 'options'))];
    writerOf(args);
    return args;
  },
  returns: 'string',
  nullable: true,
  format: ([value]) => `to_csv(${value})`,
  evaluate: byRowWith(({ args }) => writerOf(args)),
};

export function to_csv(...args: [col: ColumnOrName, options?: FormatOptions]): Column {
  const [col, options] = atMost(2, 'to_csv', args);
  return new Column(callOf('to_csv', columnSyntax(col), ...optionsSyntax(options)));
}

export const TO_CSV_FUNCTIONS = family(toCsv);
