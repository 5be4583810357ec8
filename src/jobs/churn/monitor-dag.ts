import type { JobOptions, ops, Percik } from '../../index.ts';
import { championOn } from './champion.ts';
import { dayIn, MONITOR, readDay, TRAIN } from './days.ts';
import type { Loop } from './days.ts';
import { readJournal, readJson, record, writeJson } from './journal.ts';
import type { Inspection } from './journal.ts';
import { qualityName } from './model.ts';
import { dayOfRun } from './state.ts';
import { compareFeatures, driftIn, hasFallen } from './turn.ts';

type StoredReport = ops.DriftReport & { readonly version: 1 };

const reportPath = (loop: Loop, day: number): string => `${dayIn(loop, 'reports', day)}.json`;

async function measure(
  spark: Percik,
  loop: Loop,
  day: number,
  options: JobOptions,
): Promise<StoredReport> {
  const reference = await readDay(spark, loop, 0, options);
  const batch = await readDay(spark, loop, day, options);
  const report: StoredReport = {
    version: 1,
    ...(await compareFeatures(reference, batch, loop, options)),
  };
  await writeJson(spark, reportPath(loop, day), report, options);
  return report;
}

/** A day's drift report. One that is not stored is measured again. */
export async function reportOf(spark: Percik, loop: Loop, day: number): Promise<ops.DriftReport> {
  const report = await readJson<StoredReport>(spark, reportPath(loop, day), 1);
  return report ?? measure(spark, loop, day, {});
}

/** Tracking only gets a copy, once for each day, so the user is free to delete its run. */
async function track(
  { tracking }: Percik,
  loop: Loop,
  { day, psi, champion }: Inspection,
  report: StoredReport,
): Promise<void> {
  const known = await tracking.searchRuns({ filter: `run_id = '${loop.id}'` });
  if (known.length === 0) return;
  if ((await tracking.getMetricHistory(loop.id, 'psi')).some(({ step }) => step === day)) return;
  const run = await tracking.startRun({ runId: loop.id, active: false });
  await run.logArtifact(JSON.stringify(report), `drift/day-${day}.json`);
  await run.logMetrics(
    { psi, ...(champion && { [`champion_${qualityName(loop)}`]: champion.quality }) },
    { step: day },
  );
  await run.end();
}

async function detectDrift(spark: Percik, context: ops.TaskContext): Promise<Inspection> {
  const { signal, log, skip } = context;
  const { loop, day } = await dayOfRun(spark, context);
  if (day === 0) skip('Day 0 is your own table. "Next day" on the churn page brings day 1.');
  const report = await measure(spark, loop, day, { signal });
  for (const { column, reasons, isDrifted } of report.columns)
    if (isDrifted) log(`${column} has drifted. ${reasons.join(' ')}`);

  // A day is judged by the champion that it had, and not by one that came later.
  const earlier = (await readJournal(spark, loop, 'inspections')).find((each) => each.day === day);
  const champion = earlier
    ? earlier.champion
    : await championOn(spark, await readDay(spark, loop, day, { signal }), loop, { signal });
  log(
    champion
      ? `Version ${champion.version}, the champion on day ${day}, scores ${champion.quality.toFixed(4)} on that day's batch.`
      : `On day ${day} this table has no champion.`,
  );
  const [first] = await readJournal(spark, loop, 'trainings');
  const inspection = {
    day,
    ...driftIn(report),
    champion,
    hasFallen: champion !== null && hasFallen(champion.quality, first?.quality ?? 0),
  };
  await record(spark, loop, 'inspections', inspection, { signal });
  await track(spark, loop, inspection, report);
  return inspection;
}

export function monitorDag(spark: Percik): ops.Dag {
  return {
    id: MONITOR,
    description:
      "Compares the day's batch with the reference, and calls for training if it has drifted.",
    schedule: '0 6 * * *',
    tasks: {
      detect_drift: { retries: 1, run: (context) => detectDrift(spark, context) },
      branch: {
        upstream: ['detect_drift'],
        branch({ xcomPull }) {
          const found = xcomPull<Inspection>('detect_drift');
          const isNeeded = found.isDrifted || found.hasFallen || !found.champion;
          return isNeeded ? 'trigger_training' : 'no_drift';
        },
      },
      trigger_training: {
        upstream: ['branch'],
        trigger: TRAIN,
        waitForCompletion: true,
        sameLogicalDate: true,
      },
      no_drift: { upstream: ['branch'], run: ({ log }) => log('No drift.') },
    },
  };
}
