import { gatherInts } from '../../engine/columns/take.ts';
import { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import type { Instances } from '../instances.ts';
import { addAt, gathered, usedPositions } from '../narrow.ts';
import { dot, sumOf } from '../optimize/vector-math.ts';
import { evaluateLoss, isTiled, prepareLoss } from './losses.ts';
import type { Loss, Scaling } from './losses.ts';

/** What the driver knows of one partition. */
export interface Usage {
  readonly positions: Int32Array;
  readonly isSparse: boolean;
}

export interface Objective extends Scaling {
  /** The positions that any row uses. The scaling, and the coefficients, are of these alone. */
  readonly positions: Int32Array;
  /** The summed loss of all rows, and its gradient. */
  evaluate(x: Float64Array): Promise<LossAndGradient>;
}

/** Each task is sent only the coefficients that its rows use, and sends back only their slopes. */
export function distributedLoss(
  job: Job,
  instances: Dataset<Instances>,
  usages: readonly Usage[],
  given: Scaling,
  loss: Loss,
): Objective {
  const { positions, places } = usedPositions(
    usages.map((usage) => usage.positions),
    given.scales.length,
  );
  const scalingAt = (used: Int32Array): Scaling => ({
    centres: gathered(given.centres, used),
    scales: gathered(given.scales, used),
  });
  const { centres, scales } = scalingAt(positions);
  const shifts = centres.map((centre, j) => centre * scales[j]);
  const width = positions.length;
  const parts = usages.map((usage) => ({
    // The intercept follows the weights.
    slots: Int32Array.from([...gatherInts(places, usage.positions), width]),
    isCentred: isTiled(loss, usage.isSparse),
  }));
  const terms = instances
    .zip(Dataset.of(usages.map((usage) => scalingAt(usage.positions))))
    .map(prepareLoss, loss)
    .memo();

  async function evaluate(x: Float64Array): Promise<LossAndGradient> {
    const setsOf = (all: Float64Array, stride: number): Float64Array[] =>
      Array.from({ length: all.length / stride }, (_, k) =>
        all.subarray(k * stride, (k + 1) * stride),
      );
    const sets = setsOf(x, width + 1);
    const offsets = sets.map((set) => dot(shifts, set));
    const coefficients = parts.map(({ slots, isCentred }) => {
      const own = new Float64Array(sets.length * slots.length);
      sets.forEach((set, k) => {
        own.set(gathered(set, slots), k * slots.length);
        if (!isCentred) own[(k + 1) * slots.length - 1] -= offsets[k];
      });
      return own;
    });
    const sums = await job.collect(terms.zip(Dataset.of(coefficients)).map(evaluateLoss, null));
    const gradient = new Float64Array(x.length);
    setsOf(gradient, width + 1).forEach((total, k) => {
      let uncentred = 0;
      parts.forEach(({ slots, isCentred }, i) => {
        const own = sums[i].gradient.subarray(k * slots.length);
        addAt(total, slots, own);
        if (!isCentred) uncentred += own[slots.length - 1];
      });
      for (let j = 0; j < width; j++) total[j] -= uncentred * shifts[j];
    });
    return { loss: sumOf(sums.map((part) => part.loss)), gradient };
  }
  return { positions, centres, scales, evaluate };
}
