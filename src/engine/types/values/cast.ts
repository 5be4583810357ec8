import { definitionOfType } from '../data-type.ts';
import type { Cast, DataType } from '../definition.ts';
import { nullableCast } from '../nullable.ts';
import type { Value } from './value.ts';

export function canCast(from: DataType, to: DataType): boolean {
  return nullableCast(definitionOfType(from), definitionOfType(to), true) !== undefined;
}

/**
 * Casts single values as Spark does, with null for one that does not fit. `strict` gives null also
 * where Spark 3 would wrap, clamp or drop a fraction written in text. Between types that have no
 * cast, no value fits.
 */
export function caster(from: DataType, to: DataType, strict: boolean): Cast<Value> {
  return nullableCast(definitionOfType(from), definitionOfType(to), strict) ?? (() => null);
}
