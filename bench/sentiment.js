import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { csvFormatRows, csvParseRows } from 'd3-dsv';
import { once } from './data.js';
import { python } from './engine.js';
import { inPage } from './in-page.js';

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
  const file = once('reviews.csv', (path) => writeRepeated(packed, path));
  const peers = {
    'PySpark, with no cleaning,': { millis: Number(python('bench/sentiment.py', file).at(-1)) },
  };
  for await (const line of inPage('timeClassicChain', file))
    yield { ...line, work: `Classic chain on ${REVIEWS.toLocaleString('en')} reviews`, peers };
}

export async function* scorePresets(packed) {
  for (const preset of ['classic', 'tuned']) yield* inPage('scorePreset', packed, preset, SEEDS);
}
