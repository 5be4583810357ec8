import type { ops, Percik } from '../../index.ts';
import type { SmallTable } from '../../jobs/job.ts';
import { barChart } from '../charts/bars.ts';
import { colorOf } from '../charts/chart.ts';
import type { Chart } from '../charts/chart.ts';
import { lineChart } from '../charts/lines.ts';
import { formatCell, formatTime } from '../parts/format.ts';

type Entries = Readonly<Record<string, string | number>>;

const MOST_CHARTS = 12;

function namesIn(all: readonly Entries[]): string[] {
  return [...new Set(all.flatMap((entries) => Object.keys(entries)))].sort();
}

/** A row for each fact, and a column for each run. */
export function sideBySide(runs: readonly ops.Run[]): SmallTable {
  const inputs = ({ inputs }: ops.Run): Entries =>
    Object.fromEntries(inputs.map(({ path, checksum }) => [path, `checksum ${checksum}`]));
  const groups: Record<string, (run: ops.Run) => Entries> = {
    '': ({ experiment, status, startTime }) => ({
      experiment,
      status: status.toLowerCase(),
      started: formatTime(startTime),
    }),
    'metrics.': ({ metrics }) => metrics,
    'params.': ({ params }) => params,
    'tags.': ({ tags }) => tags,
    'input ': inputs,
  };
  const rows = Object.entries(groups).flatMap(([prefix, read]) => {
    const all = runs.map(read);
    return namesIn(all).map((name) => [
      prefix + name,
      ...all.map((entries) => (Object.hasOwn(entries, name) ? formatCell(entries[name]) : '')),
    ]);
  });
  return { columns: ['Name', ...runs.map(({ runName }) => runName)], rows };
}

/** Lines for a metric that has steps, and with several runs bars for the rest. */
export async function metricCharts(
  { tracking }: Percik,
  runs: readonly ops.Run[],
): Promise<Chart[]> {
  const charts = namesIn(runs.map(({ metrics }) => metrics)).map(
    async (title): Promise<Chart[]> => {
      const lines = await Promise.all(
        runs.map(async ({ runId, runName: name }) => ({
          name,
          points: (await tracking.getMetricHistory(runId, title)).map(
            ({ step, value }) => [step, value] as const,
          ),
        })),
      );
      if (lines.some(({ points }) => points.length > 1))
        return [lineChart({ title, axes: ['Step', title], lines })];
      const bars = lines.flatMap(({ name, points }, i) =>
        points.map(([, value]) => ({ name, value, color: colorOf(i) })),
      );
      return bars.length > 1
        ? [barChart({ title, axes: ['Run', title], bars, format: formatCell })]
        : [];
    },
  );
  return (await Promise.all(charts)).flat().slice(0, MOST_CHARTS);
}
