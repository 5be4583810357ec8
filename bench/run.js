// Times Percik beside its peers, in one run. docs/performance.md gives the method.
// Arguments name the parts to run; with none, all are.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { csvFormat, csvFormatBody } from 'd3-dsv';
import { retailRows } from '../scripts/samples/retail.js';
import { retentionRows } from '../scripts/samples/retention.js';
import { longestPause } from './app.js';
import { once } from './data.js';
import { raceFits, raceQueries } from './engine.js';
import { raceEstimators } from './estimators.js';
import { timeFirstCell } from './first-cell.js';
import { buildPage, inPage } from './in-page.js';
import { raceJobs } from './jobs.js';
import { raceMixed } from './mixed.js';
import { raceFrames, racePrograms, raceWordCount } from './python.js';
import { report } from './report.js';
import { raceSentiment, scorePresets } from './sentiment.js';
import { scaleOr } from './settings.js';
import { raceTpch, raceTpchOnOneExecutor, raceTpchWithPySpark } from './tpch.js';

const ROWS = 1_000_000;
const DATASETS = '../shared/datasets';

const customers = () =>
  once('customers.csv', (path) => {
    const rows = retentionRows(ROWS, 0.1);
    for (let start = 0; start < ROWS; start += 50_000)
      appendFileSync(
        path,
        `${(start === 0 ? csvFormat : csvFormatBody)(rows.slice(start, start + 50_000))}\n`,
      );
  });

/** A part that needs a real data set is skipped without it. */
function withDataset(name, part) {
  return async function* () {
    const path = `${DATASETS}/${name}`;
    if (existsSync(path)) yield* part(path);
    else console.log(`Skipped a part: there is no ${path}.`);
  };
}

async function useFilters(page) {
  for (let step = 0; step < 6; step++)
    await page
      .getByRole('button', { name: step % 2 ? 'Next step' : /The centre/ })
      .first()
      .click({ delay: 700 });
}

const PARTS = {
  async *tpch() {
    yield* raceTpch(scaleOr(1));
    yield* raceTpchOnOneExecutor(scaleOr(1));
  },
  'tpch-small': () => raceTpch(scaleOr(0.2)),
  'tpch-spark': () => raceTpchWithPySpark(scaleOr(1)),
  mixed: withDataset('', raceMixed),
  queries: () => raceQueries(ROWS, 5, ['DuckDB', 'Arquero']),
  'queries-10m': () => raceQueries(10 * ROWS, 3, ['DuckDB']),
  bounded: () => inPage('timeBoundedWork', []),
  fits: raceFits,
  estimators: raceEstimators,
  jobs: withDataset('', raceJobs),
  'python-programs': withDataset('..', racePrograms),
  'python-frames': raceFrames,
  'python-start': timeFirstCell,
  'python-words': raceWordCount,
  async *parts() {
    yield* inPage('raceDetection', customers());
    yield* inPage('raceGradient', [], ROWS);
  },
  async *pauses() {
    yield {
      work: 'Longest pause: retention, a million rows',
      millis: await longestPause('retention', customers()),
    };
    const invoices = once('invoices.csv', (path) =>
      writeFileSync(path, csvFormat(retailRows(110_000, 0.2))),
    );
    yield {
      work: 'Longest pause: 101,379 customers, filtered',
      millis: await longestPause('segmentation', invoices, useFilters),
    };
  },
  sentiment: withDataset('food_reviews.csv.gz', raceSentiment),
  presets: withDataset('food_reviews.csv.gz', scorePresets),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(`There is no part "${unknown}". Choose among ${Object.keys(PARTS).join(', ')}.`);

await buildPage();
console.log(`${cpus().length} × ${cpus()[0].model}`);
for (const name of wanted) {
  console.log(`\n${name}`);
  await report(PARTS[name]());
}
