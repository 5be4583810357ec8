// Arithmetic on whole arrays. An operand of one entry is a constant, and stands for every row.
import type { NarrowArray } from '../columns/column.ts';
import { unfilled } from '../columns/scratch.ts';

export type Operator = '+' | '-' | '*' | '/' | '%';

/** `row & rowMask(values)` is the row's place among the values: always 0 for a constant. */
export function rowMask({ length }: { readonly length: number }): number {
  return length > 1 ? -1 : 0;
}

/** As doubles do it. */
export function combineDoubles(
  operator: Operator,
  a: Float64Array,
  b: Float64Array,
  length: number,
): Float64Array {
  const out = unfilled(Float64Array, length);
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  if (operator === '+') for (let i = 0; i < length; i++) out[i] = a[i & maskA] + b[i & maskB];
  else if (operator === '-') for (let i = 0; i < length; i++) out[i] = a[i & maskA] - b[i & maskB];
  else if (operator === '*') for (let i = 0; i < length; i++) out[i] = a[i & maskA] * b[i & maskB];
  else if (operator === '/') for (let i = 0; i < length; i++) out[i] = a[i & maskA] / b[i & maskB];
  else for (let i = 0; i < length; i++) out[i] = a[i & maskA] % b[i & maskB];
  return out;
}

/** As Java's ints do it: a result that does not fit wraps around. */
export function combineInts(
  operator: '+' | '-' | '*',
  a: Int32Array,
  b: Int32Array,
  length: number,
): Int32Array {
  const out = unfilled(Int32Array, length);
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  if (operator === '+') for (let i = 0; i < length; i++) out[i] = a[i & maskA] + b[i & maskB];
  else if (operator === '-') for (let i = 0; i < length; i++) out[i] = a[i & maskA] - b[i & maskB];
  else for (let i = 0; i < length; i++) out[i] = Math.imul(a[i & maskA], b[i & maskB]);
  return out;
}

/**
 * Exact arithmetic on whole numbers, or nothing if a result is larger in size than `limit`, which is
 * below 2^53. Rounding never brings a result back under 2^53, so one that passes is exact.
 * A quotient is cut short, and a zero divisor gives 0.
 */
export function combineExactly(
  operator: Operator,
  a: NarrowArray,
  b: NarrowArray,
  length: number,
  limit = Number.MAX_SAFE_INTEGER,
): Float64Array | undefined {
  const out = unfilled(Float64Array, length);
  return EXACT_LOOPS[operator](a, b, out, limit) ? out : undefined;
}

/** Fills `out`, and says whether every result is within the limit. Adding zero makes -0 into 0. */
type ExactLoop = (a: NarrowArray, b: NarrowArray, out: Float64Array, limit: number) => boolean;

function addTimes(
  sign: 1 | -1,
  a: NarrowArray,
  b: NarrowArray,
  out: Float64Array,
  limit: number,
): boolean {
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  for (let i = 0; i < out.length; i++) {
    const sum = a[i & maskA] + sign * b[i & maskB];
    if (Math.abs(sum) > limit) return false;
    out[i] = sum;
  }
  return true;
}

const multiply: ExactLoop = (a, b, out, limit) => {
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  for (let i = 0; i < out.length; i++) {
    const product = a[i & maskA] * b[i & maskB] + 0;
    if (Math.abs(product) > limit) return false;
    out[i] = product;
  }
  return true;
};

/** Below 2^53, rounding cannot carry a quotient up to the next whole number. */
function divide(
  wanted: '/' | '%',
  a: NarrowArray,
  b: NarrowArray,
  out: Float64Array,
  limit: number,
): boolean {
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  const wantsQuotient = wanted === '/';
  for (let i = 0; i < out.length; i++) {
    const dividend = a[i & maskA];
    const divisor = b[i & maskB];
    const quotient = Math.trunc(dividend / divisor);
    const result = divisor === 0 ? 0 : wantsQuotient ? quotient : dividend - quotient * divisor;
    if (Math.abs(result) > limit) return false;
    out[i] = result + 0;
  }
  return true;
}

const EXACT_LOOPS: Record<Operator, ExactLoop> = {
  '+': (a, b, out, limit) => addTimes(1, a, b, out, limit),
  '-': (a, b, out, limit) => addTimes(-1, a, b, out, limit),
  '*': multiply,
  '/': (a, b, out, limit) => divide('/', a, b, out, limit),
  '%': (a, b, out, limit) => divide('%', a, b, out, limit),
};

/** The largest size among the numbers, or 0 if there are none. */
export function largestSize(values: NarrowArray): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size > largest) largest = size;
  }
  return largest;
}
