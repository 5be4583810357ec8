// Times Percik beside its peers, in one run. docs/performance.md gives the method.
import { appendFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { csvFormat, csvFormatBody } from 'd3-dsv';
import { build } from 'vite';
import { retentionRows } from '../scripts/samples/retention.js';
import { openSite } from '../scripts/site.js';
import { timeApp } from './app.js';

const ROWS = 1_000_000;
const FOLDER = 'dist/bench';
const CUSTOMERS = `${FOLDER}/customers.csv`;

function writeCustomers() {
  const rows = retentionRows(ROWS, 0.1);
  for (let start = 0; start < ROWS; start += 50_000) {
    appendFileSync(
      CUSTOMERS,
      `${(start === 0 ? csvFormat : csvFormatBody)(rows.slice(start, start + 50_000))}\n`,
    );
  }
}

function report({ work, percik, peer, peerName }) {
  const against = peer
    ? `${peer.toFixed(0)} ms for ${peerName}: ${(peer / percik).toFixed(2)}× as fast`
    : '';
  console.log(`${work.padEnd(46)}${percik.toFixed(0).padStart(6)} ms   ${against}`);
}

await build({
  root: 'bench',
  configFile: 'vite.config.js',
  logLevel: 'error',
  build: { outDir: `../${FOLDER}`, emptyOutDir: true },
});
writeCustomers();

const site = await openSite(FOLDER);
try {
  const page = await site.context.newPage();
  await page.goto(site.url);
  console.log(
    `${ROWS.toLocaleString('en')} rows; Chromium ${site.context.browser().version()}; ${cpus().length} × ${cpus()[0].model}`,
  );
  (await page.evaluate((rows) => window.runBenchmark(rows), ROWS)).forEach(report);
} finally {
  await site.close();
}

const { millis, longestPause } = await timeApp('retention', CUSTOMERS);
report({ work: 'Retention in the app, from upload to result', percik: millis });
report({ work: "The page's longest pause", percik: longestPause });
