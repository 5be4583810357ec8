import { mount, unmount } from 'svelte';
import { expect, onTestFinished, test } from 'vitest';
import { functions as F, Percik } from '../../src/index.ts';
import '../../src/ui/app.css';
import Grid from '../../src/ui/data/Grid.svelte';
import { csvOf } from '../../src/ui/parts/download.ts';

test('the grid draws only the rows in view, down to the last of a million', async () => {
  const spark = await Percik.start({ name: crypto.randomUUID(), executors: 1 });
  const table = spark
    .range(1e6)
    .select(
      F.when(F.col('id').mod(4).neq(0), F.col('id')).alias('n'),
      F.lit('<img src=x>').alias('<b>text</b>'),
    );
  const grid = mount(Grid, {
    target: document.body,
    props: { table, rows: 1e6, label: 'Rows', profiled: true },
  });
  onTestFinished(() => unmount(grid).then(() => spark.stop()));
  const shows = (text) =>
    expect.poll(() => document.body.textContent, { timeout: 20_000 }).toContain(text);

  await shows('250,000 nulls');
  document.querySelector('[role=table]').scrollTop = 1e9;
  await shows('999998');
  await shows('<img src=x>');
  expect([
    document.querySelectorAll('[role=row]').length,
    document.querySelector('img, b'),
  ]).toEqual([17, null]);
});

test('downloaded text cannot run as a formula, and numbers stay numbers', () => {
  expect(
    csvOf({
      columns: ['=a', 'b'],
      rows: [
        ['+1', -1],
        [' @x', null],
        ['a-b', '-'],
      ],
    }),
  ).toBe("'=a,b\n'+1,-1\n' @x,\na-b,'-\n");
});
