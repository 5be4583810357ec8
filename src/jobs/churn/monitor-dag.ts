import { ops } from '../../index.ts';
import type { Percik } from '../../index.ts';
import { qualityName } from './model.ts';
import { latestDay, readDay, readState } from './state.ts';
import { championOn, TRAIN } from './train-dag.ts';

export const MONITOR = 'churn_monitor';

/** A changed relation moves no column, so a champion this far below the first one's quality also calls for training. */
export const LARGE_FALL = 0.1;

export interface Inspection {
  readonly loop: string;
  readonly day: number;
  /** The largest of any feature. */
  readonly psi: number;
  /** The feature that has moved most. */
  readonly column: string;
  readonly isDrifted: boolean;
  readonly champion: { readonly version: number; readonly quality: number } | null;
  readonly hasFallen: boolean;
}

export const reportName = (day: number): string => `drift/day-${day}.json`;

async function detectDrift(
  spark: Percik,
  { signal, log, skip }: ops.TaskContext,
): Promise<Inspection> {
  const [state, day] = [await readState(spark), await latestDay(spark)];
  if (day === 0) skip('There is no batch yet.');
  const [reference, batch] = [
    await readDay(spark, 0, { signal }),
    await readDay(spark, day, { signal }),
  ];
  const report = await ops
    .driftReport(reference.cache(), batch.cache(), { columns: state.features, signal })
    .finally(() => [reference.unpersist(), batch.unpersist()]);
  const champion = await championOn(spark, batch, state, { signal });
  const [top] = report.columns;
  const psi = Math.max(
    ...report.columns.flatMap((column) => [column.psi ?? 0, column.quantilePsi ?? 0]),
  );
  for (const { column, reasons, isDrifted } of report.columns)
    if (isDrifted) log(`${column} has drifted. ${reasons.join(' ')}`);
  if (champion)
    log(`Version ${champion.version} scores ${champion.quality.toFixed(4)} on day ${day}.`);

  const known = await spark.tracking.searchRuns({ filter: `run_id = '${state.id}'` });
  if (known.length > 0) {
    const run = await spark.tracking.startRun({ runId: state.id, active: false });
    await run.logMetrics(
      { psi, ...(champion && { [`champion_${qualityName(state)}`]: champion.quality }) },
      { step: day },
    );
    await run.logArtifact(JSON.stringify({ version: 1, ...report }), reportName(day));
    await run.end();
  }
  const hasFallen = champion !== null && champion.quality < (state.quality ?? 0) - LARGE_FALL;
  return {
    loop: state.id,
    day,
    psi,
    column: top.column,
    isDrifted: report.isDrifted,
    champion,
    hasFallen,
  };
}

export function monitorDag(spark: Percik): ops.Dag {
  return {
    id: MONITOR,
    description:
      'Compares the newest batch with the reference, and calls for training if it has drifted.',
    schedule: '0 6 * * *',
    tasks: {
      detect_drift: { retries: 1, run: (context) => detectDrift(spark, context) },
      branch: {
        upstream: ['detect_drift'],
        branch({ xcomPull }) {
          const { isDrifted, hasFallen } = xcomPull<Inspection>('detect_drift');
          return isDrifted || hasFallen ? 'trigger_training' : 'no_drift';
        },
      },
      trigger_training: { upstream: ['branch'], trigger: TRAIN, waitForCompletion: true },
      no_drift: { upstream: ['branch'], run: ({ log }) => log('No drift.') },
    },
  };
}
