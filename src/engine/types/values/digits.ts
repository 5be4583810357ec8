import { formatDecimal, powerOfTen, roundDigits } from './decimal.ts';
import type { RoundingMode } from './decimal.ts';

/** The size of a number, exactly. A negative scale stands for zeros at the end. */
export interface Digits {
  readonly unscaled: bigint;
  readonly scale: number;
}

/** From text such as `-1.5e+21`, without its sign. */
export function digitsOf(text: string): Digits {
  const [mantissa, exponent = 0] = text.replace(/^-/, '').split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { unscaled: BigInt(whole + fraction), scale: fraction.length - Number(exponent) };
}

/** With just so many places. */
export function roundedText(
  { unscaled, scale }: Digits,
  places: number,
  mode: RoundingMode,
): string {
  const rounded =
    scale > places
      ? roundDigits(unscaled, scale - places, mode)
      : unscaled * powerOfTen(places - scale);
  return formatDecimal(rounded, places);
}

/** The power of ten of the first digit, once the number is rounded to so many digits. */
export function exponentOf(
  { unscaled, scale }: Digits,
  significant: number,
  mode: RoundingMode,
): number {
  if (unscaled === 0n) return 0;
  const dropped = Math.max(0, String(unscaled).length - significant);
  return String(roundDigits(unscaled, dropped, mode)).length + dropped - scale - 1;
}

/** Puts commas into a run of digits. A size of 0 puts none. */
export function groupDigits(whole: string, size: number): string {
  let grouped = '';
  let end = whole.length;
  for (; size > 0 && end > size; end -= size)
    grouped = `,${whole.slice(end - size, end)}${grouped}`;
  return whole.slice(0, end) + grouped;
}
