import { expect, test } from 'vitest';
import { sideBySide } from '../../src/common/side-by-side.ts';

const ITEMS = [5, 1, 4, 2, 6, 3];

async function pause(turns) {
  for (let turn = 0; turn < 10 * turns; turn++) await Promise.resolve();
}

test.each([
  [100, 4],
  [1_000_000, 1],
])('over %i rows, %i run at once, and the results keep their order', async (rows, atOnce) => {
  let running = 0;
  let most = 0;
  const results = await sideBySide(ITEMS, rows, async (item) => {
    most = Math.max(most, ++running);
    await pause(item);
    running--;
    return item * 2;
  });
  expect(results).toEqual([10, 2, 8, 4, 12, 6]);
  expect(most).toBe(atOnce);
});

test('progress never falls, and ends at 1', async () => {
  const fractions = [];
  const work = async (item, { onProgress }) => {
    for (let done = 1; done <= item; done++) {
      await pause(1);
      onProgress({ fraction: done / item, message: '' });
    }
  };
  await sideBySide(ITEMS, 100, work, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test('after a failure no more start, and the error is that of the first item to have one', async () => {
  const ended = [];
  const work = async (item) => {
    await pause(item);
    ended.push(item);
    throw new Error(`Item ${item}`);
  };
  await expect(sideBySide(ITEMS, 100, work)).rejects.toThrow('Item 5');
  expect(ended).toEqual([1, 2, 4, 5]);
});
