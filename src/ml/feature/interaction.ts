import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { denseVectorColumn, sparseVectorColumn } from '../../engine/columns/column.ts';
import type { NumberColumn, VectorColumn } from '../../engine/columns/column.ts';
import { rowRange } from '../../engine/columns/take.ts';
import { firstNull } from '../../engine/columns/validity.ts';
import { denseValues, withCompactRows } from '../../engine/columns/vector-rows.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Declaration } from '../declaration.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { columns, ONE_COLUMN } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { addColumn, featureColumn, runOf, slotsOf } from '../schema.ts';
import type { Slot } from '../schema.ts';
import { MOST_TERMS } from '../text/count-terms.ts';

const PARAMS = {
  inputCols: columns('The number, boolean and vector columns to multiply, in order.'),
  outputCol: ONE_COLUMN.outputCol,
};

type Sparse = VectorColumn & { readonly csr: NonNullable<VectorColumn['csr']> };

interface Factor {
  readonly name: string;
  readonly slots: readonly Slot[];
}

/** For each position: its number of categories, or 0 if it is a plain number. A run is one-hot already. */
function categoryCounts(slots: readonly Slot[], size: number): number[] {
  const known = sumOf(slots.map(({ isRun, length }) => (isRun ? (length ?? 0) : 1)));
  const counts = slots.flatMap(({ isRun, length, categories }) =>
    isRun
      ? new Array<number>(length ?? Math.max(0, size - known)).fill(0)
      : (categories?.length ?? 0),
  );
  return counts.length === size ? counts : new Array<number>(size).fill(0);
}

function asVectors(input: NumberColumn | VectorColumn, name: string): VectorColumn {
  if (firstNull(input.validity, input.length) >= 0) {
    throw new PercikError(
      'NULL_FEATURE',
      `Interaction found a null in the column "${name}". Drop such rows first, with dropna.`,
    );
  }
  return input.layout === 'vector'
    ? input
    : denseVectorColumn(input.length, 1, input.values as Float64Array);
}

/** The rows without their zeros, and with a position for each category. */
function encoded(vectors: VectorColumn, { name, slots }: Factor): Sparse {
  const { size, length } = vectors;
  const counts = categoryCounts(slots, size);
  const starts = new Int32Array(size + 1);
  counts.forEach((count, j) => (starts[j + 1] = starts[j] + (count || 1)));
  // A sparse row leaves out the category 0, which here has a position of its own.
  const csr = counts.some(Boolean) ? null : vectors.csr;
  const given = csr ? vectors.values : denseValues(vectors);
  const offsets = new Int32Array(length + 1);
  const indices = new Int32Array(given.length);
  const kept = new Float64Array(given.length);
  let filled = 0;
  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    for (let at = from; at < to; at++) {
      const j = csr ? csr.indices[at] : at - from;
      const value = given[at];
      if (counts[j] > 0 && !(value === value >>> 0 && value < counts[j])) {
        throw new PercikError(
          'INVALID_FEATURE',
          `The column "${name}" is marked as ${counts[j]} categories, but holds ${value}. Index it again.`,
        );
      }
      indices[filled] = starts[j] + (counts[j] > 0 ? value : 0);
      kept[filled] = counts[j] > 0 ? 1 : value;
      if (kept[filled] !== 0) filled++;
    }
    offsets[row + 1] = filled;
  }
  return sparseVectorColumn(starts[size], offsets, indices, kept) as Sparse;
}

/** In each row, every value on the left times every value on the right. */
function outerProducts(left: Sparse, right: Sparse): Sparse {
  const size = left.size * right.size;
  if (size > MOST_TERMS) {
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `Interaction makes at most ${MOST_TERMS} products, but its columns have ${size} or more. Multiply fewer.`,
    );
  }
  const offsets = new Int32Array(left.length + 1);
  const stored = ({ csr }: Sparse, row: number): number => csr.offsets[row + 1] - csr.offsets[row];
  for (let row = 0; row < left.length; row++)
    offsets[row + 1] = offsets[row] + stored(left, row) * stored(right, row);
  const indices = new Int32Array(offsets[left.length]);
  const values = new Float64Array(indices.length);
  for (let row = 0, at = 0; row < left.length; row++) {
    for (let a = left.csr.offsets[row]; a < left.csr.offsets[row + 1]; a++) {
      for (let b = right.csr.offsets[row]; b < right.csr.offsets[row + 1]; b++, at++) {
        indices[at] = left.csr.indices[a] * right.size + right.csr.indices[b];
        values[at] = left.values[a] * right.values[b];
      }
    }
  }
  return sparseVectorColumn(size, offsets, indices, values) as Sparse;
}

function ones(length: number): Sparse {
  const values = new Float64Array(length).fill(1);
  return sparseVectorColumn(1, rowRange(0, length + 1), new Int32Array(length), values) as Sparse;
}

export const interact = defineKernel<readonly Factor[], NumberColumn | VectorColumn>(
  'interact',
  (inputs, factors) =>
    withCompactRows(
      factors.reduceRight(
        (product, factor, i) =>
          outerProducts(encoded(asVectors(inputs[i], factor.name), factor), product),
        ones(inputs[0].length),
      ),
    ),
);

/** Gives every product of one value from each column. An index counts as its one-hot vector. */
export class Interaction extends DeclaredTransformer<typeof Interaction.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'Interaction', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const names = this.required('inputCols');
    const output = this.required('outputCol');
    const inputs = names.map((name) => featureColumn(this.kind, dataset, name));
    const factors = names.map((name) => ({ name, slots: slotsOf(dataset.field(name)) }));
    const size = factors.reduce((product, { slots }) => product * sumOf(slots.map(widthOf)), 1);
    const products = interact(inputs, { type: 'vector', data: factors });
    return addColumn(this.kind, dataset, output, products, size ? runOf(output, size) : {});
  }
}

/** NaN where only the rows tell. */
function widthOf({ isRun, length, categories }: Slot): number {
  return isRun ? (length ?? NaN) : (categories?.length ?? 1);
}
