import { counted, listed } from '../../words.ts';
import { blankCaveats, blanksInWords, joined } from '../blanks.ts';
import type { Caveats } from '../blanks.ts';
import { isVector } from '../features.ts';
import { WHOLE_ROWS } from '../tool.ts';
import type { Bench, Figure, Outcome, Tool } from '../tool.ts';
import { summarise } from './steps.ts';
import sentences from './steps.ts?sentences';

const MOST_BARS = 100;
const MOST_NAMED = 10;

interface ColumnSummary {
  readonly name: string;
  readonly count: number;
  readonly mean: number;
  readonly deviation: number;
}

function barsOf(measure: string, bars: readonly { name: string; value: number }[]): Figure {
  return {
    kind: 'bars',
    title: bars.length > MOST_BARS ? `${measure}, of the first ${MOST_BARS} columns` : measure,
    axes: ['Column', measure],
    bars: bars.slice(0, MOST_BARS).filter(({ value }) => Number.isFinite(value)),
  };
}

async function caveatsOf(
  bench: Bench,
  summaries: readonly ColumnSummary[],
  kept: number,
): Promise<Partial<Caveats>> {
  const { settings, rows } = bench;
  if (settings.blanks !== 'skip') {
    const label = 'Skip the blanks column by column instead';
    return blankCaveats(bench, settings.features, kept, { label, settings: { blanks: 'skip' } });
  }
  const where = blanksInWords(summaries.map(({ name, count }) => ({ name, blanks: rows - count })));
  if (!where) return {};
  return { notes: [`Skipped the blanks in ${where}. "count" is how many values each column has.`] };
}

async function run(bench: Bench): Promise<Outcome> {
  const { table, settings, quietly } = bench;
  const { count, result, ofNumbers, ofVectors, compared, correlations } = await summarise(bench);
  const summaries = (await result.collect(quietly)).map((row) => ({
    name: String(row.column),
    count: Number(row.count),
    mean: Number(row.mean ?? NaN),
    deviation: Math.sqrt(Number(row.variance ?? NaN)),
  }));
  const constant = summaries
    .filter(({ deviation }) => deviation === 0)
    .map(({ name }) => `"${name}"`);
  const [widest] = summaries
    .filter(({ deviation }) => deviation > 0)
    .sort((a, b) => b.deviation - a.deviation);

  const figures = [
    barsOf(
      'Mean',
      summaries.map(({ name, mean }) => ({ name, value: mean })),
    ),
    barsOf(
      'Standard deviation',
      summaries.map(({ name, deviation }) => ({ name, value: deviation })),
    ),
  ];
  const numbers = settings.features.filter((name) => !isVector(table, name));
  if (compared.length > 1) {
    const part =
      compared.length < numbers.length ? `, of the first ${compared.length} columns` : '';
    figures.push({
      kind: 'heatmap',
      title: `Correlations${part}`,
      note: 'Each pair covers the rows that have a value in both columns.',
      axes: ['Column', 'With'],
      rows: compared,
      columns: compared,
      values: correlations.map((row) => row.map((r) => (Number.isFinite(r) ? r : null))),
    });
  }
  const namesConstant = constant.length > 0 && constant.length <= MOST_NAMED;
  const noSpread = count === 1 ? 'One row is too few to have a variance.' : 'None of them varies.';
  return {
    finding: [
      `Summarised ${counted(summaries.length, 'column')} over ${counted(count, 'row')}.`,
      widest
        ? `"${widest.name}" varies most. Variances are those of a sample: they divide by one less than the count.`
        : noSpread,
    ],
    headlines: { Rows: count, Columns: summaries.length },
    ...joined(await caveatsOf(bench, summaries, count), {
      notes: namesConstant ? [`Every value is the same in ${listed(constant)}.`] : [],
    }),
    figures: figures.filter((figure) => figure.kind !== 'bars' || figure.bars.length > 0),
    shared: { ...(ofNumbers && { result: ofNumbers }), ...(ofVectors && { vectors: ofVectors }) },
    tables: { result },
    contents: { result: 'The statistics of each column.' },
  };
}

export const statistics: Tool = {
  id: 'statistics',
  title: 'Statistics',
  summary: 'The count, mean, variance, least, greatest and non-zeros of each column.',
  sample: 'iris.csv',
  steps: sentences,
  roles: [],
  blanks: ['skip', ...WHOLE_ROWS],
  fields: () => [],
  run,
};
