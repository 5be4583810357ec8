import { definitionOfType } from '../data-type.ts';
import type { DataType, StructField } from '../data-type.ts';
import { nullableToJs } from '../nullable.ts';
import { convertingRowMaker } from './rows.ts';
import type { Cell, Row, RowMaker } from './rows.ts';
import type { Value } from './value.ts';

export type { Cell, Row };

/** Converts the engine's values of one type to what `collect` gives. */
export function toJs(type: DataType): (value: Value) => Cell {
  return nullableToJs(definitionOfType(type));
}

export function rowMaker(fields: readonly StructField[]): RowMaker {
  return convertingRowMaker(
    fields.map(({ name }) => name),
    fields.map(({ type }) => toJs(type)),
  );
}
