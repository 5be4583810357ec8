// A quotient of decimals has many places, and so is seldom below 2^53, though its operands are.
// This is long division in doubles, several digits at a time, into four words of 32 bits.
import type { NarrowArray } from '../columns/column.ts';
import { halvesOf, TWO_TO_32 } from '../columns/longs.ts';
import { unfilled } from '../columns/scratch.ts';
import { largestSize, rowMask } from './arithmetic.ts';
import { EXACT_POWERS } from './scaling.ts';

/** A word times 10^6 is still exact. */
const MOST_DIGITS_A_STEP = 6;

/** Powers of ten whose product is 10^digits, each small enough to multiply any remainder exactly. */
function stepsFor(digits: number, largestDivisor: number): Float64Array | undefined {
  let size = MOST_DIGITS_A_STEP;
  while (largestDivisor * EXACT_POWERS[size] > Number.MAX_SAFE_INTEGER) size--;
  if (size === 0) return undefined;
  const steps: number[] = [];
  for (let left = digits; left > 0; left -= size) steps.push(EXACT_POWERS[Math.min(left, size)]);
  return Float64Array.from(steps);
}

/**
 * `dividend * 10^digits / divisor` in 128 bits, with halves rounded away from zero. An operand may
 * be a constant, and a zero divisor counts as 1. Nothing if a result might not be below 10^precision.
 */
export function divideWide(
  dividends: NarrowArray,
  divisors: NarrowArray,
  digits: number,
  precision: number,
  length: number,
): BigInt64Array | undefined {
  const steps = stepsFor(digits, largestSize(divisors));
  if (!steps || String(largestSize(dividends)).length + digits > precision) return undefined;
  const wide = unfilled(BigInt64Array, 2 * length);
  const words = halvesOf(wide);
  const dividendMask = rowMask(dividends);
  const divisorMask = rowMask(divisors);
  for (let row = 0; row < length; row++) {
    const dividend = dividends[row & dividendMask];
    const divisor = divisors[row & divisorMask];
    writeQuotient(Math.abs(dividend), Math.abs(divisor) || 1, steps, words, 4 * row);
    if (dividend < 0 !== divisor < 0) negate(words, 4 * row);
  }
  return wide;
}

function writeQuotient(
  dividend: number,
  divisor: number,
  steps: Float64Array,
  words: Int32Array,
  at: number,
): void {
  const whole = Math.floor(dividend / divisor);
  let rest = dividend - whole * divisor;
  let second = Math.floor(whole / TWO_TO_32);
  let first = whole - second * TWO_TO_32;
  let third = 0;
  let fourth = 0;
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const next = Math.floor((rest * step) / divisor);
    rest = rest * step - next * divisor;
    // The three carries do not wait for each other, so a word may end a little above 2^32.
    const firstCarry = Math.floor((first * step) / TWO_TO_32);
    const secondCarry = Math.floor((second * step) / TWO_TO_32);
    const thirdCarry = Math.floor((third * step) / TWO_TO_32);
    first = first * step - firstCarry * TWO_TO_32 + next;
    second = second * step - secondCarry * TWO_TO_32 + firstCarry;
    third = third * step - thirdCarry * TWO_TO_32 + secondCarry;
    fourth = fourth * step + thirdCarry;
  }
  first += Number(2 * rest >= divisor);
  second += Number(first >= TWO_TO_32);
  third += Number(second >= TWO_TO_32);
  words[at] = first;
  words[at + 1] = second;
  words[at + 2] = third;
  words[at + 3] = fourth + Number(third >= TWO_TO_32);
}

function negate(words: Int32Array, at: number): void {
  let carry = 1;
  for (let i = at; i < at + 4; i++) {
    words[i] = ~words[i] + carry;
    carry &= Number(words[i] === 0);
  }
}
