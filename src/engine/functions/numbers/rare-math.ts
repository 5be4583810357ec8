import { byRow, byRowWith } from '../../expressions/evaluators.ts';
import { overflow } from '../ansi.ts';
import { define, family } from '../define.ts';
import { ofDouble } from '../math.ts';

export const acosh = ofDouble('acosh', 'The inverse hyperbolic cosine.', Math.acosh);
export const asinh = ofDouble('asinh', 'The inverse hyperbolic sine.', Math.asinh);
export const atanh = ofDouble('atanh', 'The inverse hyperbolic tangent.', Math.atanh);
export const cot = ofDouble('cot', 'One over the tangent.', (x) => 1 / Math.tan(x));
export const csc = ofDouble('csc', 'One over the sine.', (x) => 1 / Math.sin(x));
export const sec = ofDouble('sec', 'One over the cosine.', (x) => 1 / Math.cos(x));

export const rint = ofDouble(
  'rint',
  'The nearest whole number as a double, with halves to the even one.',
  (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)),
  'rint',
);

/** The next factorial is too large for a long. */
const LAST_FACTORIAL = 20;

export const factorial = define({
  name: 'factorial',
  doc: 'The product of the numbers from 1 to this one; null unless it is from 0 to 20.',
  params: ['col integer'],
  returns: 'long',
  nullable: true,
  evaluate: byRow((last: number) => {
    if (last < 0 || last > LAST_FACTORIAL) return null;
    let product = 1n;
    for (let factor = 2n; factor <= last; factor++) product *= factor;
    return product;
  }),
});

const LARGEST_LONG = 2n ** 63n - 1n;

export const width_bucket = define({
  name: 'width_bucket',
  doc: 'Which of `numBucket` equal buckets from `min` to `max` holds the value, from 1; 0 before them, and one more than their number after.',
  params: ['v double', 'min double', 'max double', 'numBucket long'],
  returns: 'long',
  nullable: true,
  evaluate: byRow((value: number, start: number, end: number, count: bigint) => {
    const hasRange = Number.isFinite(start) && Number.isFinite(end) && start !== end;
    if (!hasRange || Number.isNaN(value) || count <= 0n || count === LARGEST_LONG) return null;
    const rises = start < end;
    if (rises ? value < start : value > start) return 0n;
    if (rises ? value >= end : value <= end) return count + 1n;
    const before = (Number(count) * (value - start)) / (end - start);
    return (Number.isFinite(before) ? BigInt(Math.trunc(before)) : 0n) + 1n;
  }),
});

export const bin = define({
  name: 'bin',
  doc: 'A whole number in binary digits.',
  params: ['col long'],
  returns: 'string',
  evaluate: byRow((value: bigint) => BigInt.asUintN(64, value).toString(2)),
});

const ALL_BITS = 2n ** 64n - 1n;

/** Reads up to the first character that is no digit of the base, or until 64 bits overflow. */
function readDigits(text: string, base: number): bigint {
  let value = 0n;
  for (const letter of text) {
    const digit = parseInt(letter, base);
    if (Number.isNaN(digit) || value > ALL_BITS) break;
    value = value * BigInt(base) + BigInt(digit);
  }
  return value;
}

function convert(written: string, from: number, to: number, ansi: boolean): string | null {
  const text = written.replace(/^ +/, '');
  if (text === '' || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const isNegative = text.startsWith('-');
  const size = readDigits(text.slice(Number(isNegative)), from);
  if (size > ALL_BITS && ansi) throw overflow(`The number ${text.slice(0, 60)}`, 'long');
  const signed = size > ALL_BITS ? -1n : BigInt.asIntN(64, size);
  if (to < 0) return (isNegative && signed >= 0n ? '-' : '') + signed.toString(-to);
  const negated = signed < 0n ? -1n : -signed;
  return BigInt.asUintN(64, isNegative ? negated : signed).toString(to);
}

export const conv = define({
  name: 'conv',
  doc: 'A number of 64 bits, written in one base from 2 to 36, in another. It has no sign unless `toBase` is negative.',
  params: ['col string', 'fromBase integer plain', 'toBase integer plain'],
  nullable: true,
  evaluate: byRowWith(
    (_, { ansi }) =>
      (text: string, from: number, to: number) =>
        convert(text, from, to, ansi)?.toUpperCase() ?? null,
  ),
});

export const RARE_MATH_FUNCTIONS = family(
  acosh,
  asinh,
  atanh,
  cot,
  csc,
  sec,
  rint,
  factorial,
  width_bucket,
  bin,
  conv,
);
