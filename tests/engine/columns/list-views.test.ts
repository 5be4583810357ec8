import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf } from '../../../src/engine/columns/build.ts';
import { concat } from '../../../src/engine/columns/concat.ts';
import { compactList } from '../../../src/engine/columns/copy-lists.ts';
import { pack, unpack } from '../../../src/engine/columns/pack.ts';
import { valuesOf } from '../../../src/engine/columns/read.ts';
import { exportRows, rowRange, take } from '../../../src/engine/columns/take.ts';
import { groupRows } from '../../../src/engine/compute/group-rows.ts';
import { hashRows } from '../../../src/engine/compute/hash-rows.ts';
import { searchLists } from '../../../src/engine/compute/search-lists.ts';

const OPTIONS = { seed: Number(process.env.SEED ?? 1), numRuns: 100 };
const word = fc.constantFrom('a', 'b', 'c', 'd', null);

/** Spans that overlap, repeat and leave gaps, with the lists that they stand for. */
const views = fc
  .tuple(
    fc.array(word, { minLength: 40, maxLength: 40 }),
    fc.array(fc.tuple(fc.constantFrom(0, 3, 20, 39), fc.nat(25), fc.nat(5)), { minLength: 1 }),
  )
  .map(([words, spans]) => {
    const starts = Int32Array.from(spans, ([start]) => start);
    const ends = Int32Array.from(spans, ([start, size]) => Math.min(start + size, words.length));
    const lists = spans.map(([start, , dice], row) =>
      dice ? words.slice(start, ends[row]) : null,
    );
    const { layout, type, length, validity } = columnOf('array<string>', lists);
    const elements = columnOf('string', words);
    return { lists, view: { layout, type, length, validity, starts, ends, elements } };
  });

test('a view keeps its values through every way of moving rows', () => {
  fc.assert(
    fc.property(views, views, ({ view, lists }, other) => {
      const { length } = view;
      const batch = { length, columns: [view] };
      const backwards = rowRange(0, length).reverse();
      const compact = compactList(view);
      expect(valuesOf(compact)).toEqual(lists);
      expect(valuesOf(take(view, backwards))).toEqual(lists.toReversed());
      expect(valuesOf(exportRows(batch, backwards).columns[0])).toEqual(lists.toReversed());
      expect(valuesOf(concat([view, other.view, compact, view]))).toEqual([
        ...lists,
        ...other.lists,
        ...lists,
        ...lists,
      ]);
      const runs = unpack(pack(batch, Int32Array.of(0, length >> 1, length)));
      expect(runs.flatMap((run) => (run ? valuesOf(run.columns[0]) : []))).toEqual(lists);
    }),
    OPTIONS,
  );
});

test('a view is hashed, grouped and searched as its values are', () => {
  fc.assert(
    fc.property(views, ({ view, lists }) => {
      const plain = columnOf('array<string>', lists);
      expect(hashRows([view], view.length)).toEqual(hashRows([plain], view.length));
      expect(groupRows([view], view.length).ids).toEqual(groupRows([plain], view.length).ids);
      const wanted = lists.map((_, row) => 'abz'[row % 3]);
      const found = searchLists(view, columnOf('string', wanted));
      lists.forEach((list, row) => {
        if (list === null) return;
        expect(found.value[row]).toBe(list.indexOf(wanted[row]));
        expect(found.firstNull[row]).toBe(list.indexOf(null));
      });
    }),
    OPTIONS,
  );
});

test('a repeated array is held once, and copying it out is refused', () => {
  const size = 50_000;
  const one = columnOf('array<integer>', [[...rowRange(0, size)]]);
  const repeated = take(one, new Int32Array(size));
  expect(concat([repeated, take(repeated, rowRange(0, 9))]).elements).toBe(one.elements);
  const packed = pack({ length: size, columns: [repeated] }, Int32Array.of(0, size));
  expect(packed.bytes.length).toBeLessThan(3 * 4 * size + 100);
  for (const copyOut of [compactList, valuesOf])
    expect(() => copyOut(repeated)).toThrow(expect.objectContaining({ code: 'OUT_OF_MEMORY' }));
});
