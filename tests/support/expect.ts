import { expect } from 'vitest';
import { PercikError } from '../../src/index.ts';

/** Expects a coded error, whether it is thrown at once or rejected later. */
export async function expectError(work, code, message = /./) {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(PercikError);
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: expect.stringMatching(message),
  });
}

/** `actual`, with each number that is near enough to its counterpart replaced by that. */
function snapped(actual, expected, tolerance) {
  if (typeof actual === 'number' && typeof expected === 'number') {
    return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected))
      ? expected
      : actual;
  }
  if (Array.isArray(actual))
    return actual.map((item, i) => snapped(item, expected?.[i], tolerance));
  if (actual?.constructor !== Object) return actual;
  return Object.fromEntries(
    Object.entries(actual).map(([key, item]) => [key, snapped(item, expected?.[key], tolerance)]),
  );
}

/** Deep equality, in which numbers may differ by a relative tolerance. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(snapped(actual, expected, tolerance)).toEqual(expected);
}

/** A DataFrame's rows as arrays, which also works where columns share a name. */
export async function rowsOf(df) {
  const rows = await df.toDF(df.columns.map((_, i) => `c${i}`)).collect();
  return rows.map((row) => Object.values(row));
}
