import type { DataType } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';

/** A column's type, and how to make its values from those that the library gives. */
export interface Reading {
  readonly type: DataType;
  readonly convert: (value: never) => Value;
}
