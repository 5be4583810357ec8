import type { BinnedRows } from '../../engine/compute/kernels/histograms.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { ClassifierRoles } from '../classification/classifier.ts';
import { classWeights, mergeClassWeights } from '../classification/labels.ts';
import { checkWidth, emptyData, featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { sizedSlots } from '../schema.ts';
import type { Slot } from '../schema.ts';
import { invalidParameter } from '../params.ts';
import { binRows } from './binned-rows.ts';
import type { Binning } from './binned-rows.ts';
import { VARIANCE_TALLY } from './impurity.ts';
import type { ForestParams } from './params.ts';
import { findThresholds } from './thresholds.ts';

/** Each row takes a byte for every feature, zero or not. */
const MOST_FEATURES = 8192;

export interface TreeTraining {
  readonly roles: ClassifierRoles;
  readonly slots: readonly Slot[];
  /** Whether the labels are classes. Boosting fits even those by variance. */
  readonly hasClasses: boolean;
  readonly params: ForestParams;
}

export interface Growth {
  readonly job: Job;
  readonly rows: Dataset<BinnedRows>;
  readonly binnings: readonly Binning[];
  /** 0 for regression. */
  readonly classes: number;
  readonly tallySize: number;
  /** What either side of a split must weigh. */
  readonly leastWeight: number;
  readonly params: ForestParams;
}

export const survey = defineStep('count classes', (instances: Instances, roles: Roles | null) => ({
  rows: instances.features.length,
  size: instances.features.size,
  weight: instances.weights ? sumOf(instances.weights) : instances.features.length,
  classes: roles ? classWeights(instances, roles) : [],
}));

/** Checks the rows, fixes the thresholds and bins the features. */
export async function prepareGrowth(
  job: Job,
  { plan, roles, slots, hasClasses, params: given }: OnPlan & TreeTraining,
): Promise<Growth> {
  job.expect(0.3, 'Binning the features');
  const instances = (await loadInstances(job, plan, roles)).keep();
  const parts = await job.collect(instances.map(survey, hasClasses ? roles : null));
  const size = featureCount(roles.stage, parts);
  checkWidth(roles, size, MOST_FEATURES);
  const classes = hasClasses ? mergeClassWeights(parts, roles).length : 0;
  const count = sumOf(parts.map((part) => part.rows));
  const weight = sumOf(parts.map((part) => part.weight));
  if (weight === 0) throw emptyData(roles.stage);
  const params = { ...given, maxBins: Math.min(given.maxBins, count) };
  const thresholds = await findThresholds(job, instances, {
    rows: count,
    weight,
    size,
    bins: params.maxBins,
    seed: BigInt(params.seed),
  });
  const binnings = sizedSlots(slots, size).map(({ name, categories }, j): Binning => {
    if (!categories) return { name, thresholds: thresholds[j] };
    if (categories.length <= given.maxBins) return { name, categories: categories.length };
    throw invalidParameter(
      `${roles.stage} has maxBins ${given.maxBins}, but the feature "${name}" has ${categories.length} categories. ` +
        `Raise maxBins to that, or leave the feature out.`,
    );
  });
  const rows = instances.map(binRows, { binnings, params }).keep();
  await job.compute(rows);
  job.release(instances);
  return {
    job,
    rows,
    binnings,
    classes,
    params,
    leastWeight: params.minWeightFractionPerNode * weight,
    tallySize: params.impurity === 'variance' ? VARIANCE_TALLY : classes,
  };
}
