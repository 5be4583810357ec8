import type { Validity } from './column.ts';

export function isValid(validity: Validity, row: number): boolean {
  return validity === null || (validity[row >> 3] & (1 << (row & 7))) !== 0;
}

export function allValid(length: number): Uint8Array {
  return new Uint8Array((length + 7) >> 3).fill(0xff);
}

export function allNull(length: number): Uint8Array {
  return new Uint8Array((length + 7) >> 3);
}

/** Marks a row null in a bitmap that the caller owns, making the bitmap on first need. */
export function withNull(validity: Validity, row: number, length: number): Uint8Array {
  const bits = validity ?? allValid(length);
  bits[row >> 3] &= ~(1 << (row & 7));
  return bits;
}

/** Valid where all are. The result may be one of the inputs, so it must not be changed. */
export function intersectValidity(columns: readonly { readonly validity: Validity }[]): Validity {
  let result: Validity = null;
  for (const { validity } of columns) {
    if (validity === null || validity === result) continue;
    if (result === null) {
      result = validity;
      continue;
    }
    const both: Uint8Array = result.slice();
    for (let i = 0; i < both.length; i++) both[i] &= validity[i];
    result = both;
  }
  return result;
}

/** The first null row, or -1. */
export function firstNull(validity: Validity, length: number): number {
  if (validity === null) return -1;
  for (let row = 0; row < length; row++) {
    if (validity[row >> 3] === 0xff) row |= 7;
    else if (!isValid(validity, row)) return row;
  }
  return -1;
}
