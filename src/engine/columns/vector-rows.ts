import type { VectorColumn } from './column.ts';
import { unfilled } from './scratch.ts';

/** One position of every row. */
export function vectorComponent(
  { values, size, length, csr }: VectorColumn,
  index: number,
): Float64Array {
  const component = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (!csr) component[row] = values[row * size + index];
    else {
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++) {
        if (csr.indices[at] === index) component[row] = values[at];
      }
    }
  }
  return component;
}

/** The rows as one row-major matrix, which may be the column's own buffer. */
export function denseValues({ values, size, length, csr }: VectorColumn): Float64Array {
  if (!csr) return values;
  const dense = new Float64Array(length * size);
  for (let row = 0; row < length; row++) {
    for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++) {
      dense[row * size + csr.indices[at]] = values[at];
    }
  }
  return dense;
}

const BLOCK_VALUES = 2 ** 20;

/** The rows as row-major matrices, in order. Sparse ones are filled in a few at a time. */
export function* denseBlocks(
  vectors: VectorColumn,
): Generator<{ start: number; values: Float64Array }> {
  const { csr, size, length } = vectors;
  const step = csr ? Math.ceil(BLOCK_VALUES / size) : length;
  for (let start = 0; start < length; start += step) {
    const rows = Math.min(step, length - start);
    yield {
      start,
      values: denseValues({
        ...vectors,
        length: rows,
        csr: csr && { ...csr, offsets: csr.offsets.subarray(start) },
      }),
    };
  }
}

/** Marks as sparse the rows that Spark would compress, because that takes less room. */
export function withCompactRows(vectors: VectorColumn): VectorColumn {
  const { values, size, length, csr } = vectors;
  let sparseRows: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    const end = csr ? csr.offsets[row + 1] : (row + 1) * size;
    let nonzeros = 0;
    for (let at = csr ? csr.offsets[row] : row * size; at < end; at++)
      nonzeros += values[at] === 0 ? 0 : 1;
    if (12 * nonzeros + 16 < 8 * size) (sparseRows ??= new Uint8Array(length))[row] = 1;
  }
  return { ...vectors, sparseRows };
}

/** The same rows, with each stored value multiplied by the factor of its position. */
export function scaledByPosition(vectors: VectorColumn, factors: Float64Array): VectorColumn {
  const { values, csr, size } = vectors;
  const scaled = unfilled(Float64Array, values.length);
  for (let at = 0; at < scaled.length; at++)
    scaled[at] = values[at] * factors[csr ? csr.indices[at] : at % size];
  return { ...vectors, values: scaled };
}
