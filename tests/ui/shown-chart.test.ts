import { expect, test } from 'vitest';
import { shown, viewOf } from '../../src/notebook/outputs.ts';
import type { ShownChart } from '../../src/notebook/outputs.ts';
import { shownChart } from '../../src/ui/charts/shown-chart.ts';

const TWO_SERIES: ShownChart = {
  kind: 'columns',
  title: 'Sales',
  isDated: false,
  columns: ['shop', 'this year', 'last year'],
  rows: [
    ['north', 3, null],
    ['south', null, null],
  ],
  yLabel: 'units',
};

test('a chart of several series is read back from its output', () => {
  expect(viewOf(shown('', { chart: TWO_SERIES }))).toEqual({ kind: 'chart', chart: TWO_SERIES });
});

test.each(['columns', 'bars', 'line', 'area', 'dots'] as const)(
  'a chart of %s names its series, and counts the rows that none of them draws',
  (kind) => {
    const { legend, note } = shownChart({ ...TWO_SERIES, kind });
    expect(legend?.map(({ label }) => label)).toEqual(['this year', 'last year']);
    expect(note).toBe('Not drawn: 1 row with a missing value.');
  },
);

test('the smallest slices of a pie share one', () => {
  const rows = Array.from('abcdefghijk', (name, size) => [name, size]);
  const { legend } = shownChart({ ...TWO_SERIES, kind: 'pie', columns: ['name', 'size'], rows });
  expect(legend?.map(({ label }) => label).join()).toBe('k,j,i,h,g,f,e,d,2 others');
});
