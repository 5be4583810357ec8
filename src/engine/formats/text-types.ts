// How each type is written in CSV and JSON.
import {
  definitionOfType,
  elementType,
  kindOfType,
  mapParts,
  structFields,
} from '../types/data-type.ts';
import type {
  ArrayType,
  DataType,
  MapType,
  StructField,
  StructType,
  TypeKind,
} from '../types/data-type.ts';
import type { MapEntry } from '../types/kinds/map.ts';
import { formatTimestamp, MICROS_PER_DAY } from '../types/values/calendar.ts';
import { dateFormatter } from '../types/values/date-patterns.ts';
import type { Value } from '../types/values/value.ts';

export interface DateFormats {
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
}

/** It is never given a null. */
type Formatter = (value: Value) => string;
type MakeFormatter = (type: DataType, options: DateFormats) => Formatter;

interface TextType {
  /** A CSV field, before it is quoted. */
  readonly text: MakeFormatter;
  readonly json: MakeFormatter;
}

function asCast(type: DataType): Formatter {
  const { format } = definitionOfType(type);
  return (value) => format(value as never, 'cast');
}

function dateText(type: DataType, { dateFormat }: DateFormats): Formatter {
  if (!dateFormat) return asCast(type);
  const format = dateFormatter(dateFormat);
  return (days) => format((days as number) * MICROS_PER_DAY);
}

function isoTimestamp(micros: number): string {
  const [whole, fraction = ''] = formatTimestamp(micros).split('.');
  return `${whole.replace(' ', 'T')}.${fraction.padEnd(fraction.length > 3 ? 6 : 3, '0')}Z`;
}

function timestampText(_: DataType, { timestampFormat }: DateFormats): Formatter {
  return (timestampFormat ? dateFormatter(timestampFormat) : isoTimestamp) as Formatter;
}

function jsonString(type: DataType, options: DateFormats): Formatter {
  const format = textFormatter(type, options);
  return (value) => JSON.stringify(format(value));
}

/** JSON has no number for NaN or an infinity. */
function jsonFloating(type: DataType): Formatter {
  const format = asCast(type);
  return (value) => (Number.isFinite(value) ? format(value) : `"${format(value)}"`);
}

function jsonBase64(bytes: Value): string {
  return `"${btoa(Array.from(bytes as Uint8Array, (byte) => String.fromCharCode(byte)).join(''))}"`;
}

function jsonArray(type: DataType, options: DateFormats): Formatter {
  const element = jsonFormatter(elementType(type as ArrayType), options);
  return (items) =>
    `[${(items as Value[]).map((item) => (item === null ? 'null' : element(item))).join(',')}]`;
}

function jsonMap(type: DataType, options: DateFormats): Formatter {
  const keyText = asCast(mapParts(type as MapType).key);
  const valueText = jsonFormatter(mapParts(type as MapType).value, options);
  const entryText = ([key, value]: MapEntry): string =>
    `${JSON.stringify(keyText(key))}:${value === null ? 'null' : valueText(value)}`;
  return (entries) => `{${(entries as MapEntry[]).map(entryText).join(',')}}`;
}

function jsonStruct(type: DataType, options: DateFormats): Formatter {
  const format = jsonObject(structFields(type as StructType), options);
  return (items) => format((field) => (items as Value[])[field]);
}

const BARE: TextType = { text: asCast, json: asCast };
const QUOTED: TextType = { text: asCast, json: jsonString };

const TEXT_TYPES: Record<TypeKind, TextType> = {
  void: BARE,
  boolean: BARE,
  byte: BARE,
  short: BARE,
  integer: BARE,
  long: BARE,
  float: { text: asCast, json: jsonFloating },
  double: { text: asCast, json: jsonFloating },
  decimal: BARE,
  string: QUOTED,
  binary: { text: asCast, json: () => jsonBase64 },
  date: { text: dateText, json: jsonString },
  timestamp: { text: timestampText, json: jsonString },
  yearMonth: QUOTED,
  dayTime: QUOTED,
  interval: QUOTED,
  vector: QUOTED,
  array: { text: asCast, json: jsonArray },
  map: { text: asCast, json: jsonMap },
  struct: { text: asCast, json: jsonStruct },
};

export function textFormatter(type: DataType, options: DateFormats): Formatter {
  return TEXT_TYPES[kindOfType(type)].text(type, options);
}

function jsonFormatter(type: DataType, options: DateFormats): Formatter {
  return TEXT_TYPES[kindOfType(type)].json(type, options);
}

/** Members that are null are left out, unless `ignoreNullFields` is false. */
export function jsonObject(
  fields: readonly StructField[],
  options: DateFormats & { readonly ignoreNullFields?: boolean },
): (valueAt: (field: number) => Value) => string {
  const members = fields.map(({ name, type }) => ({
    key: JSON.stringify(name),
    format: jsonFormatter(type, options),
  }));
  return (valueAt) => {
    const texts = members.flatMap(({ key, format }, i) => {
      const value = valueAt(i);
      if (value === null) return options.ignoreNullFields === false ? `${key}:null` : [];
      return `${key}:${format(value)}`;
    });
    return `{${texts.join(',')}}`;
  };
}
