// Doubles to and from text, as Java has them.

/** A double as Java prints it: `1.0`, and `1.0E7` outside [0.001, 10⁷). */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const pointed = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return pointed(String(value));
  const [digits, exponent] = value.toExponential().split('e');
  return `${pointed(digits)}E${Number(exponent)}`;
}

export function parseDouble(text: string): number | null {
  const plain = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(text);
  if (plain) return Number(plain[1]);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^nan$/i.test(text) || /^[+-]NaN$/.test(text) ? NaN : parseHexDouble(text);
}

/** Such as `0x1.8p3`, which Java also takes. */
function parseHexDouble(text: string): number | null {
  const match = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent] = match;
  return parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}
