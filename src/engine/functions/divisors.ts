import type { ColumnData, Validity } from '../columns/column.ts';
import { readerOf } from '../columns/read.ts';
import { isValid, withNull } from '../columns/validity.ts';
import { rowMask } from '../compute/arithmetic.ts';
import { comparableNumbersOf } from '../expressions/bounds.ts';
import type { Frame } from '../expressions/frame.ts';
import { divisionByZero } from './ansi.ts';

/** Makes null the rows that divide by zero, or fails for them in ANSI mode. The divisor may be a constant. */
export function withoutZeroDivisors(
  divisors: ColumnData,
  given: Validity,
  { length, ansi }: Frame,
): Validity {
  const numbers = comparableNumbersOf(divisors);
  if (numbers && !numbers.includes(0)) return given;
  const read = readerOf(divisors);
  const mask = rowMask(divisors);
  let validity: Validity = given?.slice() ?? null;
  for (let row = 0; row < length; row++) {
    const isZero = numbers ? numbers[row & mask] === 0 : read(row & mask) === 0n;
    if (!isZero || !isValid(given, row)) continue;
    if (ansi) throw divisionByZero();
    validity = withNull(validity, row, length);
  }
  return validity;
}
