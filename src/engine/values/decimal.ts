/** An exponent past this is far outside any decimal, and would only cost time to expand. */
const LARGEST_SHIFT = 400;

export function powerOfTen(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

/** The quotient, with halves rounded away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const half = (divisor < 0n ? -divisor : divisor) / 2n;
  return (dividend < 0n ? dividend - half : dividend + half) / divisor;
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

export function decimalToNumber(unscaled: bigint, scale: number): number {
  return Number(`${unscaled}e${-scale}`);
}
