import { atMost } from '../../../common/surplus-arguments.ts';
import { ArgumentError, widerType } from '../../expressions/coerce.ts';
import { Column, valueSyntax } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import { callOf } from '../../expressions/syntax.ts';
import {
  arrayOf,
  elementType,
  isArray,
  isNumeric,
  isStruct,
  structFields,
  structOf,
} from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { family } from '../define.ts';
import { timeReader } from '../text-formats/values.ts';
import { constantText, optionsSyntax } from '../text-formats/options.ts';
import type { FormatOptions } from '../text-formats/options.ts';
import { decimalTypeOf, schemaText } from '../text-formats/schemas.ts';
import { libertiesOf, readOptionsOf } from './read-options.ts';
import type { ReadOptions } from './read-options.ts';
import { isWholeNumber, JsonReader } from './reader.ts';

/** The members in the order of their names, each once. */
function structOfAll(fields: readonly StructField[]): DataType {
  const types = new Map<string, DataType>();
  for (const { name, type } of fields)
    types.set(name, holdingBoth(types.get(name) ?? 'void', type));
  const members = [...types].map(([name, type]) => ({ name, type }));
  return structOf(members.sort((a, b) => (a.name < b.name ? -1 : 1)));
}

function holdingBoth(a: DataType, b: DataType): DataType {
  if (a === 'void' || b === 'void' || a === b) return a === 'void' ? b : a;
  if (isArray(a) && isArray(b)) return arrayOf(holdingBoth(elementType(a), elementType(b)));
  if (isStruct(a) && isStruct(b)) return structOfAll([...structFields(a), ...structFields(b)]);
  return (isNumeric(a) && widerType(a, b)) || 'string';
}

function numberType(written: string, prefersDecimal: boolean): DataType {
  const isWhole = isWholeNumber(written);
  if (isWhole && BigInt.asIntN(64, BigInt(written)) === BigInt(written)) return 'long';
  return ((isWhole || prefersDecimal) && decimalTypeOf(written)) || 'double';
}

function stringType(text: string, options: ReadOptions): DataType {
  if (text === '') return 'void';
  const decimal = options.flag('prefersDecimal') && decimalTypeOf(text);
  if (decimal) return decimal;
  const isTime = options.flag('inferTimestamp') && timeReader('timestamp', options)(text) !== null;
  return isTime ? 'timestamp' : 'string';
}

function inferType(reader: JsonReader, options: ReadOptions): DataType {
  const kind = reader.kind();
  if (kind === 'string') return stringType(reader.string(), options);
  if (kind === 'array') {
    let item: DataType = 'void';
    reader.eachItem(() => (item = holdingBoth(item, inferType(reader, options))));
    return arrayOf(item);
  }
  if (kind === 'object') {
    const fields: StructField[] = [];
    reader.eachMember((name) => fields.push({ name, type: inferType(reader, options) }));
    return structOfAll(fields);
  }
  const written = kind === 'number' ? reader.number() : reader.word();
  if (kind === 'null') return 'void';
  if (options.flag('primitivesAsString')) return 'string';
  return kind === 'number' ? numberType(written, options.flag('prefersDecimal')) : 'boolean';
}

/** Leaves out what is empty, and makes text of what was only ever null. */
function settled(type: DataType, dropsNulls: boolean): DataType | undefined {
  if (type === 'void') return dropsNulls ? undefined : 'string';
  if (isArray(type)) {
    const item = settled(elementType(type), dropsNulls);
    return item && arrayOf(item);
  }
  if (!isStruct(type)) return type;
  const fields = structFields(type).flatMap(({ name, type: inferred }) => {
    const member = name === '' ? undefined : settled(inferred, dropsNulls);
    return member ? { name, type: member } : [];
  });
  return fields.length > 0 ? structOf(fields) : undefined;
}

function emptied(type: DataType): DataType {
  if (isArray(type)) return arrayOf(emptied(elementType(type)));
  return isStruct(type) ? 'struct<>' : 'string';
}

const schemaOfJson: Definition = {
  name: 'schema_of_json',
  doc: 'The schema of a constant JSON text, in the form that `from_json` takes.',
  params: ['json =any', 'options? any'],
  format: ([json]) => `schema_of_json(${json})`,
  rewrite([json, given]) {
    const options = readOptionsOf(given);
    const type = JsonReader.attempt(constantText(json, 'JSON'), libertiesOf(options), (reader) =>
      reader.isAtEnd() ? 'void' : inferType(reader, options),
    );
    if (!type) throw new ArgumentError('its text is not JSON. Check its brackets and quotes.');
    const schema = settled(type, options.flag('dropFieldIfAllNull')) ?? emptied(type);
    return literal(schemaText(schema), 'string');
  },
};

export function schema_of_json(...args: [json: string | Column, options?: FormatOptions]): Column {
  const [json, options] = atMost(2, 'schema_of_json', args);
  return new Column(callOf('schema_of_json', valueSyntax(json), ...optionsSyntax(options)));
}

export const JSON_SCHEMA_FUNCTIONS = family(schemaOfJson);
