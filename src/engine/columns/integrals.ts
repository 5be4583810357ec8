// Integers of 8, 16 and 32 bits are all held in an Int32Array. These keep each within its own range.
import { definitionOfType } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import type { NumberType } from '../types/kinds.ts';
import { longColumn, numberColumn } from './column.ts';
import type { ColumnData, NarrowArray, Validity } from './column.ts';
import { narrowest } from './longs.ts';

/** The bits of an Int32Array's entry that the type does not use. */
export function spareBitsOf(type: NumberType): number {
  return 32 - (definitionOfType(type).range?.bits ?? 32);
}

/** Drops, in place, the bits that the type lacks. */
export function wrapAround(values: Int32Array, type: NumberType): void {
  const spareBits = spareBitsOf(type);
  if (spareBits === 0) return;
  for (let row = 0; row < values.length; row++)
    values[row] = (values[row] << spareBits) >> spareBits;
}

function allFit(values: Int32Array, type: NumberType): boolean {
  const spareBits = spareBitsOf(type);
  if (spareBits === 0) return true;
  for (let row = 0; row < values.length; row++) {
    if ((values[row] << spareBits) >> spareBits !== values[row]) return false;
  }
  return true;
}

/** A column of an integral type, or nothing if some value is outside the type's range. */
export function integralColumn(
  type: DataType,
  wholes: NarrowArray,
  validity: Validity,
): ColumnData | undefined {
  const values = narrowest(wholes);
  if (type === 'long') return longColumn(values, validity);
  const narrow = type as NumberType;
  return values instanceof Int32Array && allFit(values, narrow)
    ? numberColumn(narrow, values, validity)
    : undefined;
}
