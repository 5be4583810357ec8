import { expect, test } from 'vitest';
import { xxHash32 } from '../../src/storage/checksum.ts';

// From the reference implementation, through Python's xxhash.
test.each([
  [0, 46947589],
  [3, 400596534],
  [15, 3249220853],
  [16, 2433961689],
  [37, 3312584222],
  [1000, 615276764],
])('xxHash32 of %i bytes', (length, expected) => {
  const bytes = new Uint8Array(length + 1).map((_, i) => (i - 1) * 7 + 1);
  expect(xxHash32(bytes.subarray(1))).toBe(expected);
});
