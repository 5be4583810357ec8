import { PercikError } from '../../common/errors.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { gatherInts, take } from '../../engine/columns/take.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { classSums } from '../../engine/compute/kernels/class-sums.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { addAt, gathered, narrow } from '../narrow.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { mergeSummaries, summarize } from '../stat/summary.ts';
import type { ClassifierRoles } from './classifier.ts';
import { classWeights, mergeClassWeights } from './labels.ts';

export type BayesType = 'multinomial' | 'bernoulli' | 'gaussian';

/** A class with no rows has the prior 0, and so is never predicted. */
export interface BayesFit {
  readonly pi: Float64Array;
  readonly theta: Float64Array;
  readonly sigma: Float64Array;
}

interface Training {
  readonly roles: ClassifierRoles;
  readonly params: { readonly modelType: BayesType; readonly smoothing: number };
}

/** Each variance gains this share of the largest, so that none is zero. */
const VARIANCE_FLOOR = 1e-9;
/** A power of two. */
const SMALL_COUNTS = 256;

function firstNotBinary(values: Float64Array): number {
  for (let at = 0; at < values.length; at++) if (values[at] * (values[at] - 1) !== 0) return at;
  return -1;
}

function firstNotCount(values: Float64Array): number {
  for (let at = 0; at < values.length; at++) if (!(values[at] >= 0)) return at;
  return -1;
}

export function checkValues({ values }: VectorColumn, modelType: BayesType, name: string): void {
  if (modelType === 'gaussian') return;
  const isBinary = modelType === 'bernoulli';
  const at = isBinary ? firstNotBinary(values) : firstNotCount(values);
  if (at < 0) return;
  throw new PercikError(
    'INVALID_FEATURE',
    `Naive Bayes of the type "${modelType}" needs ${isBinary ? 'zeros and ones' : 'counts of 0 or more'}, but the column "${name}" ` +
      `holds ${values[at]}. For measurements, set modelType to "gaussian".`,
  );
}

export const sumByClass = defineStep(
  'sum by class',
  (instances: Instances, { roles, params }: Training) => {
    const { features, labels, weights } = instances;
    checkValues(features, params.modelType, roles.featuresCol);
    const classes = classWeights(instances, roles);
    // Narrowing costs more than it saves, until there are far more sums than values.
    const isNarrowed = classes.length * features.size > 8 * features.values.length;
    const { vectors, positions } = isNarrowed
      ? narrow(features)
      : { vectors: features, positions: undefined };
    const sums = classSums({ vectors, labels, weights, classes: classes.length });
    if (positions) for (const own of sums) own.positions.set(gatherInts(positions, own.positions));
    return { rows: features.length, size: features.size, classes, sums };
  },
  { fresh: true },
);

export const summarizeByClass = defineStep(
  'summarize by class',
  (instances: Instances, roles: Roles) => {
    const { features, labels, weights } = instances;
    const classes = classWeights(instances, roles);
    const { rows, offsets } = bucketRows(Int32Array.from(labels), classes.length);
    const summaries = classes.map((_, k) => {
      const own = rows.subarray(offsets[k], offsets[k + 1]);
      return summarize(take(features, own) as VectorColumn, weights && gathered(weights, own));
    });
    return { classes, summaries };
  },
);

/** Most terms are rare, so the logarithms of small whole counts are taken once. */
function toLogShares(counts: Float64Array, smoothing: number, logTotal: number): void {
  const logShareOf = (count: number): number => Math.log(count + smoothing) - logTotal;
  const ofSmall = new Float64Array(SMALL_COUNTS).map((_, count) => logShareOf(count));
  for (let j = 0; j < counts.length; j++) {
    const count = counts[j];
    const small = count & (SMALL_COUNTS - 1);
    counts[j] = small === count ? ofSmall[small] : logShareOf(count);
  }
}

async function fitCounts(
  job: Job,
  instances: Dataset<Instances>,
  training: Training,
): Promise<BayesFit> {
  const {
    roles,
    params: { modelType, smoothing },
  } = training;
  const parts: { rows: number; size: number; classes: number[] }[] = [];
  const totals: Float64Array[] = [];
  await job.each(instances.map(sumByClass, training), ({ sums, ...part }) => {
    parts.push(part);
    sums.forEach(({ positions, values }, k) =>
      addAt((totals[k] ??= new Float64Array(part.size)), positions, values),
    );
  });
  const size = featureCount(roles.stage, parts);
  const classes = mergeClassWeights(parts, roles);
  const theta = new Float64Array(classes.length * size);
  classes.forEach((weight, k) => {
    const own = theta.subarray(k * size, (k + 1) * size);
    own.set(totals[k] ?? []);
    const total = Math.log(
      modelType === 'bernoulli' ? weight + 2 * smoothing : sumOf(own) + size * smoothing,
    );
    if (weight > 0) toLogShares(own, smoothing, total);
    else own.fill(-Math.LN2);
  });
  const all = Math.log(sumOf(classes.map((weight) => weight && weight + smoothing)));
  return {
    pi: Float64Array.from(classes, (weight) => Math.log(weight && weight + smoothing) - all),
    theta,
    sigma: new Float64Array(),
  };
}

async function fitGaussian(
  job: Job,
  instances: Dataset<Instances>,
  { roles }: Training,
): Promise<BayesFit> {
  const parts = await job.collect(instances.map(summarizeByClass, roles));
  const {
    size,
    spread,
    weight: total,
  } = mergeSummaries(
    roles.stage,
    parts.flatMap(({ summaries }) => summaries),
  );
  const classes = mergeClassWeights(parts, roles);
  const floor =
    VARIANCE_FLOOR * (spread.reduce((most, each) => Math.max(most, each), 0) / total || 1);
  const [theta, sigma] = [0, 1].map((value) => new Float64Array(classes.length * size).fill(value));
  classes.forEach((weight, k) => {
    if (weight === 0) return;
    const own = mergeSummaries(
      roles.stage,
      parts.flatMap(({ summaries }) => summaries[k] ?? []),
    );
    theta.set(own.mean, k * size);
    sigma.set(
      own.spread.map((each) => each / weight + floor),
      k * size,
    );
  });
  return {
    pi: Float64Array.from(classes, (weight) => Math.log(weight) - Math.log(total)),
    theta,
    sigma,
  };
}

export const trainBayes = defineProgram(
  'NaiveBayes',
  async (job, { plan, ...training }: OnPlan & Training) => {
    const fit = training.params.modelType === 'gaussian' ? fitGaussian : fitCounts;
    return fit(job, await loadInstances(job, plan, training.roles), training);
  },
  { fresh: true },
);
