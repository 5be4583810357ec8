// Times Percik beside its peers, in one run. docs/performance.md gives the method.
// Arguments name the parts to run; with none, all are.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { csvFormat, csvFormatBody } from 'd3-dsv';
import { build } from 'vite';
import { retailRows } from '../scripts/samples/retail.js';
import { retentionRows } from '../scripts/samples/retention.js';
import { timeApp } from './app.js';
import { FOLDER, inPage } from './in-page.js';
import { raceSegmentation } from './segmentation.js';
import { raceSentiment, scorePresets } from './sentiment.js';

const ROWS = 1_000_000;
const CUSTOMERS = `${FOLDER}/customers.csv`;
const DATASETS = '../shared/datasets';

function customers() {
  if (existsSync(CUSTOMERS)) return CUSTOMERS;
  const rows = retentionRows(ROWS, 0.1);
  for (let start = 0; start < ROWS; start += 50_000) {
    appendFileSync(
      CUSTOMERS,
      `${(start === 0 ? csvFormat : csvFormatBody)(rows.slice(start, start + 50_000))}\n`,
    );
  }
  return CUSTOMERS;
}

function report({ work, percik, peer, peerName, peakBytes }) {
  const against = peer
    ? `${peer.toFixed(0)} ms for ${peerName}: ${(peer / percik).toFixed(2)}× as fast`
    : '';
  const memory = peakBytes ? `peak ${(peakBytes / 1e9).toFixed(2)} GB   ` : '';
  console.log(`${work.padEnd(46)}${percik.toFixed(0).padStart(6)} ms   ${memory}${against}`);
}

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
  async *engine() {
    yield* (await inPage('runBenchmark', customers(), ROWS)).value;
  },
  async *pauses() {
    const retention = await timeApp('retention', customers());
    yield { work: 'Retention in the app, from start-up to result', percik: retention.millis };
    yield { work: "  The page's longest pause", percik: retention.longestPause };
    writeFileSync(`${FOLDER}/invoices.csv`, csvFormat(retailRows(110_000, 0.2)));
    const crowded = await timeApp('segmentation', `${FOLDER}/invoices.csv`, useFilters);
    yield { work: `Segmentation of ${crowded.finding.split(' fall')[0]}`, percik: crowded.millis };
    yield { work: "  The page's longest pause, while filtering", percik: crowded.longestPause };
  },
  segmentation: withDataset('online_retail.csv.gz', async function* (path) {
    yield await raceSegmentation(path, FOLDER);
  }),
  sentiment: withDataset('food_reviews.csv.gz', raceSentiment),
  presets: withDataset('food_reviews.csv.gz', scorePresets),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(`There is no part "${unknown}". Choose among ${Object.keys(PARTS).join(', ')}.`);

await build({
  root: 'bench',
  configFile: 'vite.config.js',
  logLevel: 'error',
  build: { outDir: `../${FOLDER}`, emptyOutDir: true },
});
console.log(`${cpus().length} × ${cpus()[0].model}`);
for (const name of wanted) for await (const line of PARTS[name]()) report(line);
