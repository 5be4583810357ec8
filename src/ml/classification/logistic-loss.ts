import { defineStep } from '../../engine/execution/step.ts';
import { LogisticTiles } from '../../engine/kernels/logistic.ts';
import type { LossAndGradient } from '../../engine/kernels/logistic.ts';
import type { Instances } from '../instances.ts';
import { argmax, dot } from '../optimize/vector-math.ts';

/** Training sees each value as `(value - centre) * scale`. */
export interface Scaling {
  readonly centres: Float64Array;
  readonly scales: Float64Array;
}

interface LossTerm {
  evaluate(coefficients: Float64Array): LossAndGradient;
}

/** Turns margins into each class's error, in place, and returns the row's loss. */
function toErrors(margins: Float64Array, label: number): number {
  if (margins.length === 1) {
    const [margin] = margins;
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
}

/** Sparse rows gain nothing from SIMD, and must not be centred, so the centres go into the intercepts. */
function sparseTerm(
  { features, labels, weights }: Instances,
  { centres, scales }: Scaling,
): LossTerm {
  const { offsets, indices } = features.csr as NonNullable<typeof features.csr>;
  const values = features.values.map((value, at) => value * scales[indices[at]]);
  const shifts = centres.map((centre, j) => centre * scales[j]);
  const width = scales.length;
  return {
    evaluate(coefficients) {
      const margins = new Float64Array(coefficients.length / (width + 1));
      const bases = margins.map(
        (_, k) =>
          coefficients[k * (width + 1) + width] -
          dot(shifts, coefficients.subarray(k * (width + 1))),
      );
      const gradient = new Float64Array(coefficients.length);
      let loss = 0;
      for (let row = 0; row < labels.length; row++) {
        for (let k = 0, first = 0; k < margins.length; k++, first += width + 1) {
          let margin = bases[k];
          for (let at = offsets[row]; at < offsets[row + 1]; at++)
            margin += coefficients[first + indices[at]] * values[at];
          margins[k] = margin;
        }
        const weight = weights ? weights[row] : 1;
        loss += weight * toErrors(margins, labels[row]);
        for (let k = 0, first = 0; k < margins.length; k++, first += width + 1) {
          const error = weight * margins[k];
          for (let at = offsets[row]; at < offsets[row + 1]; at++)
            gradient[first + indices[at]] += error * values[at];
          gradient[first + width] += error;
        }
      }
      for (let first = 0; first < gradient.length; first += width + 1) {
        for (let j = 0; j < width; j++) gradient[first + j] -= gradient[first + width] * shifts[j];
      }
      return { loss, gradient };
    },
  };
}

export const prepareLoss = defineStep(
  'standardize',
  (instances: Instances, scaling: Scaling): LossTerm => {
    const { features, labels, weights } = instances;
    if (features.csr) return sparseTerm(instances, scaling);
    return new LogisticTiles(
      { values: features.values, width: scaling.scales.length, labels, weights },
      scaling.centres,
      scaling.scales,
    );
  },
);

export const evaluateLoss = defineStep(
  'logistic gradient',
  (term: LossTerm, coefficients: Float64Array) => term.evaluate(coefficients),
  { fresh: true },
);
