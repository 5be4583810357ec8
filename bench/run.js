// Times Percik beside its peers, in one run. docs/performance.md gives the method.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { csvFormat, csvFormatBody } from 'd3-dsv';
import { build } from 'vite';
import { retailRows } from '../scripts/samples/retail.js';
import { retentionRows } from '../scripts/samples/retention.js';
import { openSite } from '../scripts/site.js';
import { timeApp } from './app.js';
import { raceSegmentation } from './segmentation.js';

const ROWS = 1_000_000;
const FOLDER = 'dist/bench';
const CUSTOMERS = `${FOLDER}/customers.csv`;
const RETAIL = '../shared/datasets/online_retail.csv.gz';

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

const retention = await timeApp('retention', CUSTOMERS);
report({ work: 'Retention in the app, from start-up to result', percik: retention.millis });
report({ work: "  The page's longest pause", percik: retention.longestPause });

writeFileSync(`${FOLDER}/invoices.csv`, csvFormat(retailRows(110_000, 0.2)));
const crowded = await timeApp('segmentation', `${FOLDER}/invoices.csv`, async (page) => {
  for (let step = 0; step < 6; step++)
    await page
      .getByRole('button', { name: step % 2 ? 'Next step' : /The centre/ })
      .first()
      .click({ delay: 700 });
});
report({ work: `Segmentation of ${crowded.finding.split(' fall')[0]}`, percik: crowded.millis });
report({ work: "  The page's longest pause, while filtering", percik: crowded.longestPause });

if (existsSync(RETAIL)) report(await raceSegmentation(RETAIL, FOLDER));
else console.log(`Skipped the race with PySpark: there is no ${RETAIL}.`);
