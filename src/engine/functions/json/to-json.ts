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
  isFloating,
  isMap,
  isNested,
  isNumeric,
  isStruct,
  isTemporal,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type { ArrayType, DataType, MapType, StructType } from '../../types/data-type.ts';
import type { MapEntry } from '../../types/kinds/map.ts';
import { compareValues } from '../../types/values/compare.ts';
import { formatValue } from '../../types/values/format.ts';
import { VECTOR_AS_STRUCT, vectorAsStruct } from '../../types/values/value.ts';
import type { Value, VectorValue } from '../../types/values/value.ts';
import { family } from '../define.ts';
import { DATE_OPTIONS, scalarText, timeWriter } from '../text-formats/values.ts';
import { folded, Options, optionsSyntax } from '../text-formats/options.ts';
import type { FormatOptions } from '../text-formats/options.ts';
import { doubleAsJson, textAsJson } from './reader.ts';

const OPTIONS = ['ignoreNullFields', 'pretty', 'sortKeys', ...DATE_OPTIONS] as const;

type Write = (value: Value) => string;

/** A member of an object, with both parts as JSON. */
interface Member {
  readonly key: string;
  readonly text: string;
}

/** Spark writes a key as it stores it, so a date is its number of days. */
function keyText(key: Value, type: DataType): string {
  if (!Array.isArray(key)) return isTemporal(type) ? String(key) : formatValue(key, type, 'cast');
  const typeAt = (i: number): DataType =>
    isStruct(type) ? structFields(type)[i].type : elementType(type as ArrayType);
  return `[${key.map((part, i) => keyText(part, typeAt(i))).join(',')}]`;
}

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

class Writers {
  readonly #options: Options<(typeof OPTIONS)[number]>;
  readonly #isPretty: boolean;
  readonly #sortsKeys: boolean;

  constructor(options: Expr | undefined) {
    this.#options = new Options(options, OPTIONS);
    this.#isPretty = this.#options.flag('pretty');
    this.#sortsKeys = this.#options.flag('sortKeys');
  }

  /** `depth` counts the objects around the value. */
  of(type: DataType, depth: number): Write {
    const write = this.#ofPresent(type, depth);
    return (value) => (value === null ? 'null' : write(value));
  }

  #ofPresent(type: DataType, depth: number): Write {
    if (isArray(type)) return this.#ofArray(type, depth);
    if (isMap(type)) return this.#ofMap(type, depth);
    if (isStruct(type)) return this.#ofStruct(type, depth);
    if (type === 'vector') {
      const write = this.#ofStruct(VECTOR_AS_STRUCT, depth);
      return (vector) => write(vectorAsStruct(vector as VectorValue));
    }
    if (type === 'binary') return (bytes) => `"${base64Of(bytes as Uint8Array)}"`;
    const text: Write = isTemporal(type)
      ? timeWriter(type, this.#options)
      : (value) => scalarText(value, type);
    if (isFloating(type)) return (value) => doubleAsJson(value as number, text(value));
    return isNumeric(type) || type === 'boolean' ? text : (value) => textAsJson(text(value));
  }

  #ofArray(type: ArrayType, depth: number): Write {
    const write = this.of(elementType(type), depth);
    return (items) => {
      const texts = (items as Value[]).map((item) => write(item));
      if (!this.#isPretty) return `[${texts.join(',')}]`;
      return `[${texts.map((text) => ` ${text}`).join(',')} ]`;
    };
  }

  #ofMap(type: MapType, depth: number): Write {
    const parts = mapParts(type);
    const write = this.of(parts.value, depth + 1);
    return (entries) => {
      const members = (entries as MapEntry[]).map(([key, value]) => ({
        key: textAsJson(keyText(key, parts.key)),
        text: write(value),
      }));
      return this.#objectOf(members, depth);
    };
  }

  #ofStruct(type: StructType, depth: number): Write {
    const fields = structFields(type);
    const writers = fields.map((field) => this.of(field.type, depth + 1));
    const keys = fields.map(({ name }) => textAsJson(name));
    const skipsNulls = this.#options.flag('ignoreNullFields', true);
    return (struct) => {
      const members: Member[] = [];
      (struct as Value[]).forEach((value, i) => {
        if (value !== null || !skipsNulls) members.push({ key: keys[i], text: writers[i](value) });
      });
      return this.#objectOf(members, depth);
    };
  }

  #objectOf(members: Member[], depth: number): string {
    if (this.#sortsKeys)
      members.sort((a, b) => compareValues(a.key.slice(0, -1), b.key.slice(0, -1)));
    if (!this.#isPretty) return `{${members.map(({ key, text }) => `${key}:${text}`).join(',')}}`;
    const newLine = `\n${'  '.repeat(depth)}`;
    const lines = members.map(({ key, text }) => `${newLine}  ${key} : ${text}`);
    return lines.length === 0 ? '{ }' : `{${lines.join(',')}${newLine}}`;
  }
}

function writerOf([{ type }, options]: readonly Expr[]): Write {
  if (isNested(type)) return new Writers(options).of(type, 0);
  throw new ArgumentError(`it needs a struct, an array or a map, but got ${type}. Use struct(…).`);
}

const toJson: Definition = {
  name: 'to_json',
  doc: 'A struct, an array or a map as JSON text.',
  params: ['col any', 'options? any plain'],
  coerce([value, ...options]) {
    const args = [value, ...options.map((arg) => folded(arg, 'options'))];
    writerOf(args);
    return args;
  },
  returns: 'string',
  nullable: true,
  format: ([value]) => `to_json(${value})`,
  evaluate: byRowWith(({ args }) => writerOf(args)),
};

export function to_json(...args: [col: ColumnOrName, options?: FormatOptions]): Column {
  const [col, options] = atMost(2, 'to_json', args);
  return new Column(callOf('to_json', columnSyntax(col), ...optionsSyntax(options)));
}

export const TO_JSON_FUNCTIONS = family(toJson);
