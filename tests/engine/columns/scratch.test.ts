import { expect, test } from 'vitest';
import {
  checkScratch,
  copyOut,
  Scratch,
  scratchCheck,
  unfilled,
  withScratch,
  zeros,
} from '../../../src/engine/columns/scratch.ts';
import { expectError } from '../../support/expect.ts';

checkScratch();

function carved(make) {
  const scratch = new Scratch();
  return { scratch, array: withScratch(scratch, make) };
}

test('even a tiny unfilled array is not zero, and nothing in it outlives its task', () => {
  expect(carved(() => unfilled(Float64Array, 1)).array[0]).toBeGreaterThan(1e100);
  const { scratch, array } = carved(() => zeros(Int32Array, 2));
  const copy = copyOut({ array });
  scratch.close();
  expect([...copy.array]).toEqual([0, 0]);
  expect([...array]).not.toContain(0);
});

test.each([
  ['a Set', (array) => new Set([array])],
  ["a Map's key", (array) => new Map([[array, 1]])],
  ['an instance', (array) => Object.assign(new (class {})(), { array })],
])('scratch memory that is kept in %s is caught', (_, hide) => {
  const { array } = carved(() => zeros(Int32Array, 2));
  const keep = () => scratchCheck.kept('It', [hide(array)]);
  return expectError(keep, 'INTERNAL', /points into scratch memory/);
});

test('a fresh output that shares a kept buffer is caught', () => {
  const values = new Int32Array(4);
  scratchCheck.kept('It', { values });
  const send = () => scratchCheck.sent('It', values.subarray(1), true);
  return expectError(send, 'INTERNAL', /shares a buffer/);
});
