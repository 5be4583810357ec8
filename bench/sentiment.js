import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { csvFormatRows, csvParseRows } from 'd3-dsv';
import { sparkPython } from '../scripts/python.js';
import { timeApp } from './app.js';
import { FOLDER, inPage } from './in-page.js';

/** As many as the whole published set has. */
const REVIEWS = 568_454;
const SEEDS = [1, 2, 3, 4, 5];

function writeRepeated(packed, file) {
  const [header, ...rows] = csvParseRows(gunzipSync(readFileSync(packed)).toString());
  writeFileSync(file, `${csvFormatRows([header])}\n`);
  for (let done = 0; done < REVIEWS; done += rows.length)
    appendFileSync(file, `${csvFormatRows(rows.slice(0, REVIEWS - done))}\n`);
}

export async function* raceSentiment(packed) {
  const file = `${FOLDER}/reviews.csv`;
  writeRepeated(packed, file);
  const printed = execFileSync(sparkPython(), ['bench/sentiment.py', file], { stdio: 'pipe' });
  const { value, peakBytes } = await inPage('timeClassicChain', file);
  yield {
    work: `Classic chain on ${REVIEWS.toLocaleString('en')} reviews`,
    percik: value,
    peakBytes,
    peer: Number(printed.toString().trim().split('\n').at(-1)),
    peerName: 'PySpark local[2], with no cleaning',
  };
  const job = await timeApp('sentiment', file);
  yield {
    work: '  The whole job in the app, with start-up',
    percik: job.millis,
    peakBytes: job.peakBytes,
  };
}

export async function* scorePresets(packed) {
  for (const preset of ['classic', 'tuned']) {
    const { value: runs } = await inPage('scorePreset', packed, preset, SEEDS);
    const mean = (name) => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
    yield {
      work: `Sentiment, ${preset}: mean F1 ${mean('f1').toFixed(4)}`,
      percik: mean('millis'),
    };
  }
}
