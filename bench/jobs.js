import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peakMemory, timeApp } from './app.js';
import { unpacked } from './data.js';
import { python } from './engine.js';
import { isAlone, ROUNDS } from './settings.js';
import { checkAgreement, summarize } from './timing.js';

/** Each job's real file; the figures in its finding that jobs.py prints too; and how near they must be. */
const JOBS = {
  retention: ['customer_experience_data.csv', /Training rows\s+(\S+)\s+Test rows\s+(\S+)/, 0],
  segmentation: [
    'online_retail.csv.gz',
    /Rows used\s+(\S+)\s+Customers\s+(\S+)\s+Clusters\s+(\S+)\s+Silhouette\s+(\S+)/,
    0,
  ],
  sentiment: ['food_reviews.csv.gz', /right for ([\d.]+)%/, 0.04],
  churn: ['telco_churn.csv', /AUC of (0\.\d+)/, 0.04],
  kmeans: ['iris.csv', /squared errors\s+([\d.]+)/, 1e-3],
};

function runPySpark(job, file) {
  const output = mkdtempSync(join(tmpdir(), 'percik-'));
  try {
    const start = performance.now();
    const lines = python('bench/jobs.py', job, file, output);
    return { millis: performance.now() - start, figures: lines.at(-1).split(' ') };
  } finally {
    rmSync(output, { recursive: true });
  }
}

function figuresIn(finding, pattern) {
  const figures = pattern.exec(finding)?.slice(1) ?? [finding];
  return figures.map((figure) => figure.replaceAll(',', ''));
}

/** Each whole job, from nothing running to the result. The sides take turns, and every run is cold. */
export async function* raceJobs(datasets) {
  for (const [job, [name, pattern, tolerance]] of Object.entries(JOBS)) {
    const given = join(datasets, name);
    const file = name.endsWith('.gz') ? unpacked(given) : given;
    const ownTimes = [];
    const firstTimes = [];
    const sparkTimes = [];
    for (let round = 0; round < ROUNDS; round++) {
      const own = await timeApp(job, file);
      ownTimes.push(own.millis);
      firstTimes.push(own.firstMillis);
      if (isAlone) continue;
      const theirs = runPySpark(job, file);
      sparkTimes.push(theirs.millis);
      checkAgreement(job, [figuresIn(own.finding, pattern), theirs.figures], tolerance);
    }
    yield {
      work: `The ${job} job on ${name}`,
      ...summarize(ownTimes),
      peakBytes: await peakMemory(job, file),
      note: `first result after ${summarize(firstTimes).millis.toFixed(0)} ms`,
      peers: isAlone ? {} : { PySpark: summarize(sparkTimes) },
    };
  }
}
