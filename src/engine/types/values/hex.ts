/** Two capital digits for each byte. */
export function hexOf(bytes: Uint8Array, separator = ''): string {
  const pairs = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'));
  return pairs.join(separator).toUpperCase();
}

/** Null unless all are hexadecimal digits. Of an odd number, the first is a byte of its own. */
export function parseHex(digits: string): Uint8Array | null {
  if (!/^[\da-f]*$/i.test(digits)) return null;
  const even = digits.length % 2 ? `0${digits}` : digits;
  return Uint8Array.from(even.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
