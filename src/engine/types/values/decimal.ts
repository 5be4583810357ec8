/** An exponent past this is far outside any decimal, and would only cost time to expand. */
const LARGEST_SHIFT = 400;

const POWERS = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

/** The quotient, with halves rounded away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const half = (divisor < 0n ? -divisor : divisor) / 2n;
  return (dividend < 0n ? dividend - half : dividend + half) / divisor;
}

export type RoundingMode = 'half up' | 'half even' | 'floor' | 'ceil';

/** Drops the last `digits` digits. */
export function roundDigits(value: bigint, digits: number, mode: RoundingMode): bigint {
  const unit = powerOfTen(digits);
  const [quotient, remainder] = [value / unit, value % unit];
  const sign = value < 0n ? -1n : 1n;
  const twice = 2n * remainder * sign;
  const away = {
    'half up': twice >= unit,
    'half even': twice > unit || (twice === unit && quotient % 2n !== 0n),
    floor: remainder < 0n,
    ceil: remainder > 0n,
  }[mode];
  return away ? quotient + sign : quotient;
}

export function rescale(unscaled: bigint, from: number, to: number): bigint {
  if (to >= from) return unscaled * powerOfTen(to - from);
  return divideHalfUp(unscaled, powerOfTen(from - to));
}

/** The value, or null where it has more than `precision` digits. */
export function withinPrecision(unscaled: bigint | null, precision: number): bigint | null {
  if (unscaled === null) return null;
  return (unscaled < 0n ? -unscaled : unscaled) < powerOfTen(precision) ? unscaled : null;
}

/** Decimal text, with an optional exponent, as an unscaled integer at `scale`. */
export function parseDecimal(text: string, scale: number): bigint | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = 0] = match;
  const digits = BigInt(`${sign === '-' ? '-' : ''}${whole}${fraction}`);
  const places = fraction.length - Number(exponent);
  if (digits === 0n || places - scale > LARGEST_SHIFT + text.length) return 0n;
  return scale - places > LARGEST_SHIFT ? null : rescale(digits, places, scale);
}

export function formatDecimal(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const text = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return unscaled < 0n ? `-${text}` : text;
}

/** As Java prints it, with an exponent where six zeros or more would follow the point. */
export function formatJavaDecimal(unscaled: bigint, scale: number): string {
  const places = String(unscaled < 0n ? -unscaled : unscaled).length - 1;
  if (places - scale >= -6) return formatDecimal(unscaled, scale);
  return `${formatDecimal(unscaled, places)}E${places - scale}`;
}

export function decimalToNumber(unscaled: bigint, scale: number): number {
  return Number(`${unscaled}e${-scale}`);
}
