import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SpilledItems } from '../../src/workers/spilled-items.ts';

/** A spill area in memory, which notes how many bytes each read takes. */
function areaNoting(reads: number[] = []) {
  return (parts) => {
    const bytes = Buffer.concat(parts);
    const read = (target, from) => {
      reads.push(target.length);
      target.set(bytes.subarray(from, from + target.length));
    };
    return { read, free() {} };
  };
}

async function spilledAndRead(items) {
  return (await new SpilledItems({ items }, areaNoting()).load())['items'];
}

test('any items come back as they were', async () => {
  const item = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    stringUnit: 'binary',
  });
  const comesBack = async (items) => deepStrictEqual(await spilledAndRead(items), items);
  await fc.assert(fc.asyncProperty(fc.array(item), comesBack), { seed: 1, numRuns: 200 });
});

test('what JSON would change is kept, and plain data is a copy', async () => {
  const items = [-0, NaN, undefined, '\ud800', JSON.parse('{"__proto__": [1]}'), { toJSON: 1 }];
  const read = await spilledAndRead(items);
  deepStrictEqual(read, items);
  expect(read[4]).not.toBe(items[4]);
});

test('an object that is met twice, or within itself, is still one object', async () => {
  const node = { next: new Map() };
  node.next.set('self', node);
  const [, first, second] = await spilledAndRead([/left in memory/, node, [node]]);
  expect(second[0]).toBe(first);
  expect(first.next.get('self')).toBe(first);
});

test('what cannot be written stays in memory, however deep', async () => {
  let chain = {};
  for (let i = 0; i < 50_000; i++) chain = { chain };
  const unwritable = [new (class Point {})(), Math.abs, Symbol('s'), /a/.exec('ba')];
  const read = await spilledAndRead([...unwritable, chain]);
  unwritable.forEach((item, i) => expect(read[i]).toBe(item));
  let depth = 0;
  for (let link = read.at(-1); link.chain; link = link.chain) depth++;
  expect(depth).toBe(50_000);
});

test('a pile is read without the others', async () => {
  const reads = [];
  const piles = [['a'.repeat(1000)], ['b'], []];
  const spilled = new SpilledItems(piles, areaNoting(reads));
  expect(await spilled.pile(1)).toEqual(['b']);
  expect(reads).toEqual(['["b"]'.length]);
  expect(await spilled.load()).toEqual(piles);
});
