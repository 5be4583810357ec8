import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { sparkPython } from '../scripts/python.js';
import { timeApp } from './app.js';

/** The whole job on each side, from nothing running to the result. */
export async function raceSegmentation(packed, folder) {
  const file = `${folder}/online_retail.csv`;
  writeFileSync(file, gunzipSync(readFileSync(packed)));
  const python = sparkPython();
  const start = performance.now();
  const printed = execFileSync(python, ['bench/segmentation.py', file, `${folder}/spark`], {
    stdio: 'pipe',
  });
  const peer = performance.now() - start;
  const { millis, finding } = await timeApp('segmentation', file);
  const figures = printed.toString().trim().split('\n').at(-1);
  const own = /Rows used\s+(\S+)\s+Customers\s+(\S+)\s+Clusters\s+(\S+)\s+Silhouette\s+(\S+)/
    .exec(finding)
    .slice(1)
    .join(' ');
  if (own !== figures) throw new Error(`The answers differ: ${own} against ${figures}`);
  return {
    work: 'Segmentation of Online Retail, with start-up',
    percik: millis,
    peer,
    peerName: 'PySpark local[2]',
  };
}
