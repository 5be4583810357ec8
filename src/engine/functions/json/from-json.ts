import { unsupported } from '../../../common/errors.ts';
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
  isDecimal,
  isFloating,
  isIntegral,
  isInterval,
  isMap,
  isNested,
  isStruct,
  isTemporal,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type { ArrayType, DataType, MapType, StructType } from '../../types/data-type.ts';
import { MICROS_PER_SECOND } from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import type { Value } from '../../types/values/value.ts';
import { family } from '../define.ts';
import { timeReader } from '../text-formats/values.ts';
import { MalformedRecords } from '../text-formats/malformed.ts';
import { folded, optionsSyntax } from '../text-formats/options.ts';
import type { FormatOptions } from '../text-formats/options.ts';
import { schemaSyntax, typeOfSchema } from '../text-formats/schemas.ts';
import type { SchemaArgument } from '../text-formats/schemas.ts';
import { libertiesOf, readOptionsOf } from './read-options.ts';
import type { ReadOptions } from './read-options.ts';
import { doubleOf, isWholeNumber, JsonReader } from './reader.ts';
import type { JsonKind } from './reader.ts';

/** Takes one value, and gives nothing if it does not fit. */
type Convert = (reader: JsonReader) => Value | undefined;

/** The kinds of JSON value that a type takes. Each gives null for a value that does not fit. */
type Forms = Partial<Record<JsonKind, (reader: JsonReader) => Value>>;

function bytesOfBase64(text: string): Uint8Array | null {
  if (!/^([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i.test(text)) return null;
  return Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}

function wholeNumber(convert: (written: string) => Value): Forms['number'] {
  return (reader) => {
    const written = reader.number();
    return isWholeNumber(written) ? convert(written) : null;
  };
}

/** As in Spark, one from 128 to 255 is the negative byte with its bits. */
function byteOf(written: string): number | null {
  const value = Number(written);
  return value >= -128 && value <= 255 ? (value << 24) >> 24 : null;
}

function floatingForms(type: 'float' | 'double', options: ReadOptions): Forms {
  const round = type === 'float' ? Math.fround : Number;
  const takesWords = options.flag('allowNonNumericNumbers', true);
  return {
    number: (reader) => round(doubleOf(reader.number())),
    string(reader) {
      const text = reader.string();
      return takesWords && /^(NaN|[+-]INF|[+-]?Infinity)$/.test(text) ? doubleOf(text) : null;
    },
  };
}

function leafForms(type: DataType, options: ReadOptions): Forms {
  if (type === 'string') {
    const copy = (reader: JsonReader): string => reader.asText();
    return { string: copy, number: copy, boolean: copy, array: copy, object: copy };
  }
  if (type === 'void') return {};
  if (type === 'boolean') return { boolean: (reader) => reader.word() === 'true' };
  if (type === 'binary') return { string: (reader) => bytesOfBase64(reader.string()) };
  if (type === 'byte') return { number: wholeNumber(byteOf) };
  if (isFloating(type)) return floatingForms(type, options);
  if (isTemporal(type)) {
    const parse = timeReader(type, options);
    const ofSeconds = wholeNumber((seconds) => Number(seconds) * MICROS_PER_SECOND);
    return {
      string: (reader) => parse(reader.string()),
      number: type === 'date' ? undefined : ofSeconds,
    };
  }
  const cast = caster('string', type, true);
  if (isIntegral(type)) return { number: wholeNumber(cast) };
  if (isInterval(type)) return { string: (reader) => cast(reader.string()) };
  if (!isDecimal(type)) throw unsupported(`JSON for the type ${type}`, 'Read it as an array.');
  return {
    number: (reader) => cast(reader.number()),
    string: (reader) => cast(reader.string().replaceAll(',', '')),
  };
}

/** A member that does not fit is null, but an item that does not fit spoils its whole array or map. */
class Converters {
  /** Whether some member did not fit, since this was last cleared. */
  hasMisfit = false;
  readonly #options: ReadOptions;

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  of(type: DataType): Convert {
    const forms = this.#formsOf(type);
    return (reader) => {
      const kind = reader.kind();
      const form = forms[kind];
      if (form) return form(reader) ?? undefined;
      reader.skip();
      return kind === 'null' ? null : undefined;
    };
  }

  #formsOf(type: DataType): Forms {
    if (isStruct(type)) return this.#structForms(type);
    if (isArray(type)) return this.#arrayForms(type);
    return isMap(type) ? this.#mapForms(type) : leafForms(type, this.#options);
  }

  #structForms(type: StructType): Forms {
    const fields = structFields(type);
    const positions = new Map(fields.map(({ name }, position) => [name, position]));
    const converters = fields.map((field) => this.of(field.type));
    return {
      object: (reader) => {
        const members = fields.map((): Value => null);
        reader.eachMember((name) => {
          const position = positions.get(name);
          if (position === undefined) return reader.skip();
          const value = converters[position](reader);
          if (value === undefined) this.hasMisfit = true;
          else members[position] = value;
        });
        return members;
      },
    };
  }

  #arrayForms(type: ArrayType): Forms {
    const convert = this.of(elementType(type));
    return {
      array(reader) {
        const items: (Value | undefined)[] = [];
        reader.eachItem(() => items.push(convert(reader)));
        return items.includes(undefined) ? null : (items as Value[]);
      },
    };
  }

  #mapForms(type: MapType): Forms {
    const { key, value } = mapParts(type);
    if (key !== 'string')
      throw new ArgumentError(`the keys of JSON are text, not ${key}. Declare them as string.`);
    const convert = this.of(value);
    return {
      object(reader) {
        const entries: [string, Value | undefined][] = [];
        reader.eachMember((name) => entries.push([name, convert(reader)]));
        return entries.some(([, item]) => item === undefined) ? null : (entries as Value[]);
      },
    };
  }
}

function parserOf([, schema, given]: readonly Expr[]): (text: string) => Value {
  const type = typeOfSchema(schema);
  if (!isNested(type))
    throw new ArgumentError(`its schema is ${type}. Give columns, or a struct, an array or a map.`);
  const options = readOptionsOf(given);
  const liberties = libertiesOf(options);
  const malformed = new MalformedRecords(type, options);
  const converters = new Converters(options);
  const convert = converters.of(type);
  const takesLoneObject = isArray(type) && isStruct(elementType(type));
  const convertItem = takesLoneObject ? converters.of(elementType(type)) : undefined;
  const read: Convert = (reader) => {
    if (reader.isAtEnd()) return null;
    if (convertItem && reader.kind() === 'object') return [convertItem(reader) ?? null];
    return convert(reader) ?? undefined;
  };
  return (text) => {
    converters.hasMisfit = false;
    const value = JsonReader.attempt(text, liberties, read);
    if (value === undefined) return malformed.resultOf(text, null);
    return converters.hasMisfit ? malformed.resultOf(text, value) : value;
  };
}

const fromJson: Definition = {
  name: 'from_json',
  doc: 'JSON text as a struct, an array or a map of the schema. What does not fit is null.',
  params: ['col string', 'schema =any plain', 'options? any plain'],
  coerce([text, ...constants]) {
    const args = [text, ...constants.map((arg) => folded(arg, 'schema and options'))];
    parserOf(args);
    return args;
  },
  returns: ([, schema]) => typeOfSchema(schema),
  nullable: true,
  format: ([text]) => `from_json(${text})`,
  evaluate: byRowWith(({ args }) => parserOf(args)),
};

export function from_json(
  ...args: [col: ColumnOrName, schema: SchemaArgument, options?: FormatOptions]
): Column {
  const [col, schema, options] = atMost(3, 'from_json', args);
  return new Column(
    callOf('from_json', columnSyntax(col), schemaSyntax(schema), ...optionsSyntax(options)),
  );
}

export const FROM_JSON_FUNCTIONS = family(fromJson);
