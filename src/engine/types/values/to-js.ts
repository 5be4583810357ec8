import {
  decimalParts,
  elementType,
  isArray,
  isDecimal,
  isStruct,
  structFields,
} from '../data-type.ts';
import type { DataType, StructField } from '../data-type.ts';
import { MILLIS_PER_DAY } from './calendar.ts';
import { decimalToNumber } from './decimal.ts';
import type { Value, VectorValue } from './value.ts';
import { Vector } from './vectors.ts';

/** A cell as users give and get it. */
export type Cell =
  null | boolean | number | bigint | string | Date | Uint8Array | Vector | Cell[] | Row;

/** A row, or a struct, keyed by column. */
export interface Row {
  [column: string]: Cell;
}

/** Converts the engine's values of one type to what `collect` gives. */
export function toJs(type: DataType): (value: Value) => Cell {
  const convert = converter(type) as (value: Value) => Cell;
  return (value) => (value === null ? null : convert(value));
}

/** Makes rows from the engine's values, which `valueAt` gives by the field's position. */
export function rowMaker(
  fields: readonly StructField[],
): (valueAt: (field: number) => Value) => Row {
  const converters = fields.map(({ type }) => toJs(type));
  // Copying a template gives every row one shape, and keeps a column named __proto__ a column.
  const template: Row = Object.fromEntries(fields.map(({ name }) => [name, null]));
  return (valueAt) => {
    const row = { ...template };
    for (let i = 0; i < fields.length; i++) row[fields[i].name] = converters[i](valueAt(i));
    return row;
  };
}

function converter(type: DataType): (value: never) => Cell {
  if (isDecimal(type)) {
    const { scale } = decimalParts(type);
    return (value: bigint) => decimalToNumber(value, scale);
  }
  if (isArray(type)) {
    const element = toJs(elementType(type));
    return (items: Value[]) => items.map((item) => element(item));
  }
  if (isStruct(type)) {
    const makeRow = rowMaker(structFields(type));
    return (items: Value[]) => makeRow((field) => items[field]);
  }
  switch (type) {
    case 'long':
      return (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
    case 'date':
      return (days: number) => new Date(days * MILLIS_PER_DAY);
    case 'timestamp':
      return (micros: number) => new Date(Math.floor(micros / 1000));
    case 'vector':
      return (value: VectorValue) => new Vector(value);
    default:
      return (value: Cell) => value;
  }
}
