import { addMicros } from '../../types/values/timestamps.ts';
import type { Cells } from './cells.ts';
import { BARE_EXPONENT } from './look-alikes.ts';
import { daysFromCivil, MICROS_PER_DAY, microsOfDay } from '../../types/values/calendar.ts';
import { decodeText } from '../../types/values/utf8.ts';

// The spellings that nearly all cells have, read straight from the bytes.

/** Reads `bytes[start .. end]`, which is not empty. NaN means that it is not of this kind. */
type CellReader = (bytes: Uint8Array, start: number, end: number) => number;

/** Fills `values` from a row on, and gives the first row that is blank or not of this kind. */
export type ByteParser = (cells: Cells, values: Float64Array, from: number) => number;

const [SPACE, PLUS, MINUS, POINT, ZERO, COLON, LETTER_T, LETTER_E] = [
  32, 43, 45, 46, 48, 58, 84, 101,
];
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** A double holds any whole number of this many digits. */
const EXACT_DIGITS = 15;

/** Refuses a leading zero, which marks a code rather than a quantity. */
const readWhole: CellReader = (bytes, start, end) => {
  const negative = bytes[start] === MINUS;
  let at = negative ? start + 1 : start;
  if (at === end || end - at > EXACT_DIGITS || (bytes[at] === ZERO && end - at > 1)) return NaN;
  let value = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return negative ? -value : value;
};

/** What rounding took from `product`, the double nearest to `a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const [spreadA, spreadB] = [a * 134217729, b * 134217729];
  const highA = spreadA - (spreadA - a);
  const highB = spreadB - (spreadB - b);
  const lowA = a - highA;
  const lowB = b - highB;
  return lowA * lowB - (product - highA * highB - lowA * highB - highA * lowB);
}

/** `(head * shift + tail) / divisor` in twice a double's precision; NaN if too near a tie to call. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const rest = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const result = quotient + rest * (1 + 1e-9);
  return result === quotient + rest * (1 - 1e-9) ? result : NaN;
}

function parseUnusual(bytes: Uint8Array, start: number, end: number): number {
  const text = decodeText(bytes, start, end);
  if (BARE_EXPONENT.test(text)) return NaN;
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

/** Gives the nearest double, as `Number` does. */
const readDouble: CellReader = (bytes, start, end) => {
  const negative = bytes[start] === MINUS;
  const from = negative || bytes[start] === PLUS ? start + 1 : start;
  if (bytes[from] === ZERO && from + 1 < end && (bytes[from + 1] - ZERO) >>> 0 <= 9) return NaN;
  let head = 0;
  let tail = 0;
  let digits = 0;
  let point = -1;
  for (let at = from; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) {
      if (digits++ < EXACT_DIGITS) head = head * 10 + digit;
      else tail = tail * 10 + digit;
    } else if (bytes[at] === POINT && point < 0) point = digits;
    else return (bytes[at] | 32) === LETTER_E ? parseUnusual(bytes, start, end) : NaN;
  }
  if (digits === 0) return NaN;
  if (digits >= POWERS.length) return parseUnusual(bytes, start, end);
  const divisor = POWERS[point < 0 ? 0 : digits - point];
  const value =
    digits <= EXACT_DIGITS
      ? head / divisor
      : longQuotient(head, POWERS[digits - EXACT_DIGITS], tail, divisor);
  if (value !== value) return parseUnusual(bytes, start, end);
  return negative ? -value : value;
};

function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** `yyyy-MM-dd`, as days. */
const readIsoDate: CellReader = (bytes, start, end) => {
  if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  return (
    daysFromCivil(
      digitsAt(bytes, start, 4),
      digitsAt(bytes, start + 5, 2),
      digitsAt(bytes, start + 8, 2),
    ) ?? NaN
  );
};

/** `yyyy-MM-dd HH:mm:ss`, with up to six more places, as microseconds. */
const readIsoTimestamp: CellReader = (bytes, start, end) => {
  const places = Math.max(0, end - start - 20);
  if (end - start < 19 || places > 6 || (end - start > 19 && bytes[start + 19] !== POINT))
    return NaN;
  const divider = bytes[start + 10];
  if (
    (divider !== SPACE && divider !== LETTER_T) ||
    bytes[start + 13] !== COLON ||
    bytes[start + 16] !== COLON
  )
    return NaN;
  const clock = microsOfDay(
    digitsAt(bytes, start + 11, 2),
    digitsAt(bytes, start + 14, 2),
    digitsAt(bytes, start + 17, 2),
  );
  const fraction = digitsAt(bytes, start + 20, places) * POWERS[6 - places];
  return addMicros(
    readIsoDate(bytes, start, start + 10) * MICROS_PER_DAY,
    (clock ?? NaN) + fraction,
  );
};

// Four characters are read as one word, the first in its low byte. Without `ZEROS`, digits are 0 to 9.

const ZEROS = 0x30303030;
/** Entry `count + 4` keeps the last `count` characters of a word. */
const LAST_BYTES = Int32Array.of(0, 0, 0, 0, 0, -1 << 24, -1 << 16, -1 << 8, -1, -1, -1, -1, -1);

function nonDigits(word: number): number {
  return ((word + 0x76767676) | word) & 0x80808080;
}

/** The number of the first two digits in the low half, and of the last two in the high half. */
function digitPairs(word: number): number {
  return (Math.imul(word, 10) + (word >> 8)) & 0x00ff00ff;
}

function fourDigits(word: number): number {
  return Math.imul(digitPairs(word), (100 << 16) + 1) >> 16;
}

/** The digits of `12:34` or `12-34`, as one word. */
function twoPairsAt(view: DataView, start: number): number {
  return (view.getUint16(start, true) | (view.getUint16(start + 3, true) << 16)) ^ ZEROS;
}

/** Whether it could read `yyyy-MM-dd HH:mm:ss` into `values[row]`. */
function readWholeSecond(
  view: DataView,
  start: number,
  values: Float64Array,
  row: number,
): boolean {
  const year = view.getInt32(start, true) ^ ZEROS;
  const monthDay = twoPairsAt(view, start + 5);
  const hourMinute = twoPairsAt(view, start + 11);
  const second = view.getUint16(start + 17, true) ^ (ZEROS & 0xffff);
  const divider = view.getUint8(start + 10);
  const isSound =
    (nonDigits(year) | nonDigits(monthDay) | nonDigits(hourMinute) | nonDigits(second)) === 0 &&
    view.getUint8(start + 4) === MINUS &&
    view.getUint8(start + 7) === MINUS &&
    (divider === SPACE || divider === LETTER_T) &&
    view.getUint8(start + 13) === COLON &&
    view.getUint8(start + 16) === COLON;
  if (!isSound) return false;
  const date = digitPairs(monthDay);
  const time = digitPairs(hourMinute);
  const days = daysFromCivil(fourDigits(year), date & 0xff, date >> 16);
  if (days === null) return false;
  const clock = microsOfDay(time & 0xff, time >> 16, digitPairs(second));
  if (clock === null) return false;
  // A double holds every whole second of years of four digits.
  values[row] = days * MICROS_PER_DAY + clock;
  return true;
}

// A loop for each kind, so that the compiler can inline its reader and make no object for a number.

/** Up to nine digits fit 32-bit arithmetic. */
const SHORT_DIGITS = 9;

export const parseWhole: ByteParser = (cells, values, from) => {
  const { bytes, view, bounds, first, stride, length } = cells;
  for (let row = from, at = first + from * stride; row < length; row++, at += stride) {
    const start = bounds[at];
    const end = bounds[at + 1];
    const size = end - start;
    if (size <= 0) return row;
    if (size <= 8 && end >= 8 && (bytes[start] !== ZERO || size === 1)) {
      const high = (view.getInt32(end - 8, true) ^ ZEROS) & LAST_BYTES[size];
      const low = (view.getInt32(end - 4, true) ^ ZEROS) & LAST_BYTES[size + 4];
      if ((nonDigits(high) | nonDigits(low)) === 0) {
        values[row] = fourDigits(high) * 10_000 + fourDigits(low);
        continue;
      }
    }
    if (Number.isNaN((values[row] = readWhole(bytes, start, end)))) return row;
  }
  return length;
};

export const parseDouble: ByteParser = ({ bytes, bounds, first, stride, length }, values, from) => {
  for (let row = from, at = first + from * stride; row < length; row++, at += stride) {
    const start = bounds[at];
    const end = bounds[at + 1];
    if (start >= end) return row;
    const negative = Number(bytes[start] === MINUS);
    const lead = start + negative;
    let next = lead;
    let whole = 0;
    if (end - lead <= SHORT_DIGITS + 1) {
      for (; next < end && (bytes[next] - ZERO) >>> 0 <= 9; next++)
        whole = (whole * 10 + bytes[next] - ZERO) | 0;
      const point = next;
      if (next < end && bytes[next] === POINT)
        for (next++; next < end && (bytes[next] - ZERO) >>> 0 <= 9; next++)
          whole = (whole * 10 + bytes[next] - ZERO) | 0;
      const isPlain =
        next === end &&
        point > lead &&
        point - lead <= SHORT_DIGITS &&
        (bytes[lead] !== ZERO || point === lead + 1);
      if (isPlain) {
        values[row] = (whole / POWERS[point === end ? 0 : end - point - 1]) * (1 - 2 * negative);
        continue;
      }
    }
    if (Number.isNaN((values[row] = readDouble(bytes, start, end)))) return row;
  }
  return length;
};

export const parseIsoDate: ByteParser = (
  { bytes, bounds, first, stride, length },
  values,
  from,
) => {
  for (let row = from, at = first + from * stride; row < length; row++, at += stride)
    if (Number.isNaN((values[row] = readIsoDate(bytes, bounds[at], bounds[at + 1])))) return row;
  return length;
};

export const parseIsoTimestamp: ByteParser = (cells, values, from) => {
  const { bytes, view, bounds, first, stride, length } = cells;
  for (let row = from, at = first + from * stride; row < length; row++, at += stride) {
    const start = bounds[at];
    const end = bounds[at + 1];
    if (end - start === 19 && readWholeSecond(view, start, values, row)) continue;
    if (Number.isNaN((values[row] = readIsoTimestamp(bytes, start, end)))) return row;
  }
  return length;
};
