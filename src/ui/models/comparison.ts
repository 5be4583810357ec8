import type { ops, Percik } from '../../index.ts';
import type { SmallTable } from '../../jobs/job.ts';
import { barChart } from '../charts/bars.ts';
import { colorOf } from '../charts/chart.ts';
import type { Chart } from '../charts/chart.ts';
import { lineChart } from '../charts/lines.ts';
import { formatCell, formatTime } from '../parts/format.ts';

type Entries = Readonly<Record<string, string | number>>;

function namesIn(all: readonly Entries[]): string[] {
  return [...new Set(all.flatMap((entries) => Object.keys(entries)))].sort();
}

/** Runs may share a name, and then have the start of their ID after it. */
function titlesOf(runs: readonly ops.Run[]): string[] {
  return runs.map(({ runName, runId }) => {
    const isShared = runs.some((other) => other.runName === runName && other.runId !== runId);
    return isShared ? `${runName} (${runId.slice(0, 6)})` : runName;
  });
}

/** A row for each fact, and a column for each run. Metrics are not rounded. */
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
      ...all.map((entries) => (Object.hasOwn(entries, name) ? entries[name] : '')),
    ]);
  });
  return { columns: ['Name', ...titlesOf(runs)], rows };
}

/** Metrics are rounded, unless that would make different ones look alike. */
export function readable({ columns, rows }: SmallTable): SmallTable {
  const shown = rows.map((row) => {
    const rounded = row.map((cell) => formatCell(cell));
    return new Set(rounded).size < new Set(row).size ? row.map(String) : rounded;
  });
  return { columns, rows: shown };
}

/** Lines for a metric that has steps, and with several runs bars for the rest. */
export async function metricCharts(
  { tracking }: Percik,
  runs: readonly ops.Run[],
): Promise<Chart[]> {
  const titles = titlesOf(runs);
  const charts = namesIn(runs.map(({ metrics }) => metrics)).map(
    async (title): Promise<Chart[]> => {
      const lines = await Promise.all(
        runs.map(async ({ runId }, i) => ({
          name: titles[i],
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
  return (await Promise.all(charts)).flat();
}
