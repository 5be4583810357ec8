// Java's Formatter, by which format_string writes.
import { invalidArgument } from '../../../common/arguments.ts';
import { unsupported } from '../../../common/errors.ts';
import { definitionOfType, isFloating, isIntegral, isNumeric, isTemporal } from '../data-type.ts';
import type { DataType } from '../data-type.ts';
import { digitsOf, exponentOf, groupDigits, roundedText } from './digits.ts';
import type { Digits } from './digits.ts';
import { formatValue } from './format.ts';
import type { Value } from './value.ts';

/** One `%…` of a pattern. */
interface Placeholder {
  readonly written: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** Its letter, in lower case. */
  readonly kind: string;
}

const PLACEHOLDER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d{0,4})(?:\.(\d{1,4}))?([^]?)/g;

function scientific(digits: Digits, places: number): string {
  const exponent = exponentOf(digits, places + 1, 'half up');
  const mantissa = roundedText({ ...digits, scale: digits.scale + exponent }, places, 'half up');
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function magnitudeText(digits: Digits, { kind, flags, precision = 6 }: Placeholder): string {
  if (kind === 'e') return scientific(digits, precision);
  let places = kind === 'd' ? 0 : precision;
  if (kind === 'g') {
    const significant = Math.max(precision, 1);
    const exponent = exponentOf(digits, significant, 'half up');
    if (exponent < -4 || exponent >= significant) return scientific(digits, significant - 1);
    places = significant - 1 - exponent;
  }
  const text = roundedText(digits, places, 'half up');
  return flags.includes(',') ? text.replace(/^\d+/, (whole) => groupDigits(whole, 3)) : text;
}

function zeroFilled(
  before: string,
  digits: string,
  after: string,
  { flags, width }: Placeholder,
): string {
  const room = flags.includes('0') ? width - before.length - after.length : 0;
  return before + digits.padStart(room, '0') + after;
}

function decimalText(value: Value, type: DataType, placeholder: Placeholder): string {
  const text = isFloating(type) ? String(value) : formatValue(value, type, 'cast');
  if (text === 'NaN') return text;
  const { flags } = placeholder;
  const isNegative = text.startsWith('-') || Object.is(value, -0);
  const after = isNegative && flags.includes('(') ? ')' : '';
  const minus = after ? '(' : '-';
  const before = isNegative ? minus : (/[+ ]/.exec(flags)?.[0] ?? '');
  if (text.endsWith('Infinity')) return `${before}Infinity${after}`;
  return zeroFilled(before, magnitudeText(digitsOf(text), placeholder), after, placeholder);
}

function radixText(value: Value, type: DataType, placeholder: Placeholder): string {
  const isHex = placeholder.kind === 'x';
  const bits = BigInt.asUintN(definitionOfType(type).range?.bits ?? 32, BigInt(value as number));
  const mark = isHex ? '0x' : '0';
  const before = placeholder.flags.includes('#') ? mark : '';
  return zeroFilled(before, bits.toString(isHex ? 16 : 8), '', placeholder);
}

function textOf(value: Value, type: DataType, placeholder: Placeholder): string {
  const { written, kind, precision } = placeholder;
  if (kind === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (kind === 's' || value === null) return formatValue(value, type, 'cast').slice(0, precision);
  if ('defg'.includes(kind) && isNumeric(type)) return decimalText(value, type, placeholder);
  if ('xo'.includes(kind) && isIntegral(type)) return radixText(value, type, placeholder);
  if (kind === 'c' && isIntegral(type) && type !== 'long' && (value as number) >>> 0 <= 0x10ffff)
    return String.fromCodePoint(value as number);
  throw invalidArgument(
    `format_string cannot fill "${written}" with this ${type}. Use %s, or cast it.`,
  );
}

export function printf(
  pattern: string,
  values: readonly Value[],
  types: readonly DataType[],
): string {
  let next = 0;
  let index = -1;
  const fill = (placeholder: Placeholder, position: string | undefined): string => {
    const { written, kind, flags } = placeholder;
    if (kind === '%') return '%';
    if (kind === 'n') return '\n';
    if (/[aht]/.test(kind))
      throw unsupported(`"${written}" in format_string`, 'Use %s, or date_format for a time.');
    if (!flags.includes('<')) index = position ? Number(position) - 1 : next++;
    if (!/[bcdefgosx]/.test(kind) || !(index in values)) {
      throw invalidArgument(
        `format_string cannot fill "${written}". Use %s, %d or %f, with one value for each.`,
      );
    }
    // Spark hands Java a date as its days, and a timestamp as its microseconds.
    return textOf(values[index], isTemporal(types[index]) ? 'long' : types[index], placeholder);
  };
  return pattern.replace(PLACEHOLDER, (written, position, flags, width, precision, letter) => {
    const placeholder: Placeholder = {
      written,
      flags,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      kind: letter.toLowerCase(),
    };
    const filled = fill(placeholder, position);
    const text = letter === placeholder.kind ? filled : filled.toUpperCase();
    return flags.includes('-') ? text.padEnd(placeholder.width) : text.padStart(placeholder.width);
  });
}
