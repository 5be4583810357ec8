import type { VectorColumn } from '../../columns/column.ts';
import { Region } from './heap.ts';

const BLOCK_ROWS = 128;

export interface DenseScatter {
  readonly weight: number;
  readonly mean: Float64Array;
  /** The lower triangle of the weighted sums of products about the mean, row-major. */
  readonly products: Float64Array;
}

/**
 * One pass over dense rows. Each block is centred on its own mean while it is in the cache, and the
 * gap between that mean and the mean so far counts as one more row, as in Chan's update of a variance.
 */
export function denseScatter(
  { values, size, length }: VectorColumn,
  weights?: Float64Array,
): DenseScatter {
  const stride = 4 * Math.ceil(size / 4);
  const { region, at } = Region.divided({
    values: 8 * BLOCK_ROWS * stride,
    weights: 8 * BLOCK_ROWS,
    roots: 8 * BLOCK_ROWS,
    rows: 8 * (1 + BLOCK_ROWS) * stride,
    mean: 8 * stride,
    matrix: 8 * stride * stride,
  });
  const { kernels } = region;
  const { buffer } = kernels.memory;
  const block = new Float64Array(buffer, at.values, BLOCK_ROWS * size);
  const blockWeights = new Float64Array(buffer, at.weights, BLOCK_ROWS).fill(1);
  const roots = new Float64Array(buffer, at.roots, BLOCK_ROWS).fill(1);
  const shift = new Float64Array(buffer, at.rows, size);
  const mean = new Float64Array(buffer, at.mean, size);
  let weight = 0;
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, length - start);
    let added = weights ? 0 : count;
    for (let row = 0; weights && row < count; row++) {
      blockWeights[row] = weights[start + row];
      roots[row] = Math.sqrt(blockWeights[row]);
      added += blockWeights[row];
    }
    if (added === 0) continue;
    block.set(values.subarray(start * size, (start + count) * size));
    if (weight === 0) {
      const first = blockWeights.findIndex((each) => each > 0);
      mean.set(block.subarray(first * size, (first + 1) * size));
    }
    const centred = at.rows + 8 * stride;
    kernels.centreBlock(
      at.values,
      count,
      size,
      at.weights,
      at.roots,
      added,
      at.mean,
      at.rows,
      centred,
      stride,
    );
    const share = added / (weight + added);
    const root = Math.sqrt(weight * share);
    for (let j = 0; j < size; j++) {
      mean[j] += shift[j] * share;
      shift[j] *= root;
    }
    kernels.addGram(at.matrix, stride, at.rows, 1 + count);
    weight += added;
  }
  const products = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    products.set(new Float64Array(buffer, at.matrix + 8 * i * stride, i + 1), i * size);
  const scatter = { weight, mean: mean.slice(), products };
  region.release();
  return scatter;
}
