// What a turn of the loop computes. The DAGs' tasks, the notebook and the export all call these.
import { functions as F, ops } from '../../index.ts';
import type { DataFrame, JobOptions, ml, Percik } from '../../index.ts';
import { cleaned, fitForest, scoreOf } from './model.ts';
import type { Goal, Score } from './model.ts';

export const DRIFT_PLANS = {
  random: 'Now and then, at random',
  none: 'No drift',
  feature: 'A column drifts',
  relation: "The label's relation changes",
};

/** What the simulator does to a batch. */
export interface DriftPlan {
  readonly kind: keyof typeof DRIFT_PLANS;
  /** For `feature`; empty for one at random. */
  readonly column: string;
}

export interface Split {
  readonly train: DataFrame;
  readonly test: DataFrame;
}

export interface Drift {
  /** The largest of any feature. */
  readonly psi: number;
  /** The feature that has moved most. */
  readonly column: string;
  readonly isDrifted: boolean;
}

/** A changed relation moves no column, so a champion this far below the first model also calls for training. */
export const LARGE_FALL = 0.1;

/** Saves rows as Parquet, and reads them from there. */
export async function stored(
  spark: Percik,
  rows: DataFrame,
  path: string,
  options: JobOptions,
): Promise<DataFrame> {
  await rows.write.mode('overwrite').parquet(path, options);
  return spark.read.parquet(path, options);
}

/** The history and 80% of the newest batch are to train on, and its other 20% to test on. */
export function splitOf(batch: DataFrame, history: DataFrame | undefined, goal: Goal): Split {
  const [fresh, test] = cleaned(batch, goal).randomSplit([0.8, 0.2], goal.seed);
  return { train: history ? cleaned(history, goal).union(fresh) : fresh, test };
}

export async function storedSplit(
  spark: Percik,
  { train, test }: Split,
  path: string,
  options: JobOptions,
): Promise<Split> {
  return {
    train: await stored(spark, train, `${path}/train`, options),
    test: await stored(spark, test, `${path}/test`, options),
  };
}

export async function trainOn(
  { train, test }: Split,
  goal: Goal,
  options: JobOptions,
): Promise<{ model: ml.PipelineModel; score: Score }> {
  const model = await fitForest(train.cache(), goal, options).finally(() => train.unpersist());
  return { model, score: await scoreOf(model, test, goal, options) };
}

/** At random, a column drifts on one day in five, and the label's relation on one in twenty. */
async function kindOfDrift(
  spark: Percik,
  { kind }: DriftPlan,
  seed: number,
): Promise<Exclude<DriftPlan['kind'], 'random'>> {
  if (kind !== 'random') return kind;
  const [{ draw }] = await spark.range(1).select(F.rand(seed).alias('draw')).collect();
  if (Number(draw) < 0.2) return 'feature';
  return Number(draw) < 0.25 ? 'relation' : 'none';
}

/** The same day and plan always give the same rows. */
export async function drawBatch(
  spark: Percik,
  reference: DataFrame,
  goal: Goal & { readonly batchRows: number },
  { day, plan }: { day: number; plan: DriftPlan },
  options: JobOptions,
): Promise<ops.Simulation> {
  const seed = 1000 * goal.seed + day;
  return ops.simulateBatch(reference, {
    label: goal.label,
    rows: goal.batchRows,
    drift: await kindOfDrift(spark, plan, -seed),
    column: (plan.kind === 'feature' && plan.column) || undefined,
    seed,
    ...options,
  });
}

export function compareFeatures(
  reference: DataFrame,
  batch: DataFrame,
  { features }: Goal,
  options: JobOptions,
): Promise<ops.DriftReport> {
  return ops
    .driftReport(reference.cache(), batch.cache(), { columns: features, ...options })
    .finally(() => [reference.unpersist(), batch.unpersist()]);
}

export function driftIn({ columns, isDrifted }: ops.DriftReport): Drift {
  const psis = columns.flatMap(({ psi, quantilePsi }) => [psi ?? 0, quantilePsi ?? 0]);
  return { psi: Math.max(...psis), column: columns[0].column, isDrifted };
}

export function hasFallen(quality: number, firstQuality: number): boolean {
  return quality < firstQuality - LARGE_FALL;
}

/** Both must have been scored on the same rows. */
export function isNoWorse(challenger: { quality: number }, champion: { quality: number }): boolean {
  return challenger.quality >= champion.quality;
}
