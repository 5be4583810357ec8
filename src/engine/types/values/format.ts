import { definitionOfType } from '../data-type.ts';
import type { DataType, FormatStyle } from '../definition.ts';
import { formatNullable } from '../nullable.ts';
import type { Value } from './value.ts';

/** A value as a cast to string gives it, or as `show` prints it. */
export function formatValue(value: Value, type: DataType, style: FormatStyle): string {
  return formatNullable(value, definitionOfType(type), style);
}
