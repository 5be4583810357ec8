import type { Memo } from '../../engine/compute/memo.ts';
import { bytesIn } from '../../engine/runtime/measure.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { LogisticTiles } from '../../engine/compute/kernels/logistic.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import type { Instances } from '../instances.ts';
import { narrow } from '../narrow.ts';
import { argmax } from '../optimize/vector-math.ts';

/** Training sees each value as `(value - centre) * scale`. */
export interface Scaling {
  readonly centres: Float64Array;
  readonly scales: Float64Array;
}

/** For `squared`, training sees each label as `(label - centre) * scale` too. */
export type Loss =
  | { readonly name: 'logistic' | 'hinge' }
  | { readonly name: 'squared'; readonly centre: number; readonly scale: number };

/** One partition's share of the loss. Coefficients are each class's weights and then its intercept. */
interface LossTerm extends Memo {
  evaluate(coefficients: Float64Array): LossAndGradient;
}

/** Turns a row's margins into the loss's slope at each, in place, and returns the loss. */
type RowLoss = (margins: Float64Array, label: number) => number;

const logistic: RowLoss = (margins, label) => {
  if (margins.length === 1) {
    const margin = margins[0];
    margins[0] = 1 / (1 + Math.exp(-margin)) - label;
    return Math.log1p(Math.exp(-Math.abs(margin))) + Math.max(margin, 0) - label * margin;
  }
  const largest = margins[argmax(margins)];
  const own = largest - margins[label];
  let total = 0;
  for (let k = 0; k < margins.length; k++) total += margins[k] = Math.exp(margins[k] - largest);
  for (let k = 0; k < margins.length; k++) margins[k] /= total;
  margins[label] -= 1;
  return own + Math.log(total);
};

const hinge: RowLoss = (margins, label) => {
  const side = 2 * label - 1;
  const loss = Math.max(0, 1 - side * margins[0]);
  margins[0] = loss > 0 ? -side : 0;
  return loss;
};

export function rowLossOf(loss: Loss): RowLoss {
  if (loss.name !== 'squared') return loss.name === 'hinge' ? hinge : logistic;
  return (margins, label) => (margins[0] -= (label - loss.centre) * loss.scale) ** 2 / 2;
}

/** The loss of rows as they are stored. A dense block is read as if each row had every index. */
export function sumRows(
  { features, labels, weights }: Instances,
  rowLoss: RowLoss,
  coefficients: Float64Array,
): LossAndGradient {
  const { values, size, csr } = features;
  const [indices, stride] = [csr?.indices, size + 1];
  const margins = new Float64Array(coefficients.length / stride);
  const gradient = new Float64Array(coefficients.length);
  let loss = 0;
  for (let row = 0; row < labels.length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    for (let k = 0, first = 0; k < margins.length; k++, first += stride) {
      let margin = coefficients[first + size];
      if (indices)
        for (let at = from; at < to; at++) margin += coefficients[first + indices[at]] * values[at];
      else
        for (let at = from; at < to; at++) margin += coefficients[first + at - from] * values[at];
      margins[k] = margin;
    }
    const weight = weights ? weights[row] : 1;
    loss += weight * rowLoss(margins, labels[row]);
    for (let k = 0, first = 0; k < margins.length; k++, first += stride) {
      const slope = weight * margins[k];
      if (slope === 0) continue;
      if (indices)
        for (let at = from; at < to; at++) gradient[first + indices[at]] += slope * values[at];
      else for (let at = from; at < to; at++) gradient[first + at - from] += slope * values[at];
      gradient[first + size] += slope;
    }
  }
  return { loss, gradient };
}

/**
 * Scales the coefficients instead of the rows, which so need no copy. Sparse rows must not be
 * centred, so the centres go into the intercepts, and the driver corrects the gradient for them.
 */
function plainTerm(instances: Instances, rowLoss: RowLoss, scales: Float64Array): LossTerm {
  const scale = (values: Float64Array): Float64Array => {
    for (let first = 0; first < values.length; first += scales.length + 1)
      for (let j = 0; j < scales.length; j++) values[first + j] *= scales[j];
    return values;
  };
  return {
    bytes: bytesIn(instances),
    release() {},
    evaluate(coefficients) {
      const { loss, gradient } = sumRows(instances, rowLoss, scale(coefficients.slice()));
      return { loss, gradient: scale(gradient) };
    },
  };
}

/** Whether a partition's term centres its own rows. */
export function isTiled(loss: Loss, isSparse: boolean): boolean {
  return loss.name === 'logistic' && !isSparse;
}

/** The scaling is of the positions that the partition uses. */
export const prepareLoss = defineStep(
  'standardize',
  ([instances, { centres, scales }]: readonly [Instances, Scaling], loss: Loss): LossTerm => {
    const { features, labels, weights } = instances;
    const width = scales.length;
    if (isTiled(loss, features.csr !== null))
      return new LogisticTiles(
        { values: features.values, width, labels, weights },
        centres,
        scales,
      );
    return plainTerm(
      { ...instances, features: { ...narrow(features).vectors, size: width } },
      rowLossOf(loss),
      scales,
    );
  },
);

export const evaluateLoss = defineStep(
  'gradient',
  ([term, coefficients]: readonly [LossTerm, Float64Array], _: null) => term.evaluate(coefficients),
  { fresh: true },
);
