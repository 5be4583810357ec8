import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { presentVectors } from '../instances.ts';
import { rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { ONE_COLUMN, real } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';

const PARAMS = {
  ...ONE_COLUMN,
  p: real(2, 'The norm: 1 is the sum of sizes, 2 the length, Infinity the largest.', { least: 1 }),
};

function normOf(values: Float64Array, from: number, to: number, p: number): number {
  let total = 0;
  for (let at = from; at < to; at++) {
    const size = Math.abs(values[at]);
    total = p === Infinity ? Math.max(total, size) : total + (p === 2 ? size * size : size ** p);
  }
  return p === Infinity ? total : total ** (1 / p);
}

export const normalize = defineKernel<VectorSource & { p: number }>(
  'normalize',
  ([input], { stage, name, p }) => {
    const vectors = presentVectors(stage, name, input);
    const [{ csr, size, length }, values] = [vectors, vectors.values.slice()];
    for (let row = 0; row < length; row++) {
      const from = csr ? csr.offsets[row] : row * size;
      const to = csr ? csr.offsets[row + 1] : from + size;
      const norm = normOf(values, from, to, p);
      for (let at = from; at < to && norm !== 0; at++) values[at] /= norm;
    }
    return { ...vectors, values };
  },
);

/** Scales each row to the norm 1. A row of zeros stays as it is. */
export class Normalizer extends DeclaredTransformer<typeof Normalizer.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'Normalizer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    return rescaled(this, dataset, normalize, { p: this.params.p });
  }
}
