import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peakMemory, timeApp } from './app.js';
import { unpacked } from './data.js';
import { python } from './engine.js';
import { checkAgreement } from './timing.js';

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

/** Each whole job on each side, from nothing running to the result. */
export async function* raceJobs(datasets) {
  for (const [job, [name, figures, tolerance]] of Object.entries(JOBS)) {
    const given = join(datasets, name);
    const file = name.endsWith('.gz') ? unpacked(given) : given;
    const [output, start] = [mkdtempSync(join(tmpdir(), 'percik-')), performance.now()];
    const theirs = python('bench/jobs.py', job, file, output).at(-1).split(' ');
    const peers = { PySpark: { millis: performance.now() - start } };
    rmSync(output, { recursive: true });
    const { millis, finding } = await timeApp(job, file);
    const peakBytes = await peakMemory(job, file);
    const own = figures.exec(finding)?.slice(1) ?? [finding];
    checkAgreement(job, [own.map((figure) => figure.replaceAll(',', '')), theirs], tolerance);
    yield { work: `The ${job} job on ${name}`, millis, peakBytes, peers };
  }
}
