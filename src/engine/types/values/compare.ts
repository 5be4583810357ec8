import { vectorAsStruct } from './value.ts';
import type { Value, VectorValue } from './value.ts';

/** Spark's ascending order for two values of one type: nulls first, NaN last, text by UTF-8 bytes. */
export function compareValues(a: Value, b: Value): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a === 'number') return compareNumbers(a, b as number);
  if (typeof a === 'string') return compareText(a, b as string);
  if (typeof a !== 'object') return a < b ? -1 : Number(a > b);
  if ('size' in a) return compareValues(vectorAsStruct(a), vectorAsStruct(b as VectorValue));
  const other = b as Value[];
  for (let i = 0; i < a.length && i < other.length; i++) {
    const order = compareValues(a[i], other[i]);
    if (order !== 0) return order;
  }
  return a.length - other.length;
}

export function compareNumbers(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(a !== a) - Number(b !== b);
}

function compareText(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    // UTF-16 units would put emoji below U+E000; code points agree with UTF-8.
    if (a[i] !== b[i]) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}
