import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Declaration } from '../declaration.ts';
import { presentVectors } from '../instances.ts';
import { derived } from '../one-column.ts';
import { ONE_COLUMN, whole } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { MOST_TERMS } from '../text/count-terms.ts';

const PARAMS = {
  degree: whole(2, 'The most factors in a product.', { least: 1, most: 1000 }),
  ...ONE_COLUMN,
};

/** By degree and then by number of features: the products of at most that degree, the empty one too. */
function productCounts(size: number, degree: number): Float64Array[] {
  const counts = [new Float64Array(size + 1).fill(1)];
  for (let most = 1; most <= degree; most++) {
    const own = new Float64Array(size + 1).fill(1);
    for (let k = 1; k <= size; k++) own[k] = own[k - 1] + counts[most - 1][k];
    if (own[size] - 1 > MOST_TERMS) {
      throw new PercikError(
        'LIMIT_EXCEEDED',
        `PolynomialExpansion makes at most ${MOST_TERMS} products, but ${size} features have more to the degree ${degree}. Lower the degree, or assemble fewer.`,
      );
    }
    counts.push(own);
  }
  return counts;
}

/** Products go by the power of the last feature, then of the one before it, and so on. */
function expanded(vectors: VectorColumn, degree: number): VectorColumn {
  const { values, csr, size, length } = vectors;
  const counts = productCounts(size, degree);
  const offsets = new Int32Array(length + 1);
  let total = 0;
  for (let row = 0; row < length; row++) {
    total += counts[degree][csr ? csr.offsets[row + 1] - csr.offsets[row] : size] - 1;
    offsets[row + 1] = total;
  }
  const products = new Float64Array(total);
  const indices = new Int32Array(csr ? total : 0);
  let filled = 0;

  /** Adds every product of `factor`, whose position is `start`, with the values before `to`. */
  function multiply(from: number, to: number, most: number, factor: number, start: number): void {
    for (let at = from; at < to; at++) {
      let product = factor;
      let position = start;
      for (let rest = most - 1; rest >= 0; rest--) {
        product *= values[at];
        if (csr) indices[filled] = position += counts[rest + 1][csr.indices[at]];
        // Adding 0 turns -0 into 0.
        products[filled++] = product + 0;
        if (rest > 0) multiply(from, at, rest, product, position);
      }
    }
  }

  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    multiply(from, csr ? csr.offsets[row + 1] : from + size, degree, 1, -1);
  }
  return {
    ...vectors,
    size: counts[degree][size] - 1,
    values: products,
    csr: csr && { offsets, indices },
  };
}

export const expand = defineKernel<{ name: string; degree: number }>(
  'expand polynomial',
  ([input], { name, degree }) =>
    expanded(presentVectors('PolynomialExpansion', name, input), degree),
);

/** Gives every product of a vector's positions, up to a degree: (x, y) becomes (x, x², y, xy, y²). */
export class PolynomialExpansion extends DeclaredTransformer<typeof PolynomialExpansion.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'PolynomialExpansion',
    sparkPackage: 'ml.feature',
  };

  protected applyTo(dataset: DataFrame): DataFrame {
    const data = { name: this.required('inputCol'), degree: this.params.degree };
    return derived(this, dataset, 'vectors', (input) => expand([input], { type: 'vector', data }));
  }
}
