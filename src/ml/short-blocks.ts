import type { VectorColumn } from '../engine/columns/column.ts';
import { denseBlocks } from '../engine/columns/vector-rows.ts';

/** The rows as row-major matrices of at most `most` rows, in order. */
export function* shortBlocks(
  vectors: VectorColumn,
  most: number,
): Generator<{ start: number; count: number; values: Float64Array }> {
  const { size } = vectors;
  for (const { start, values } of denseBlocks(vectors)) {
    const rows = values.length / size;
    for (let row = 0; row < rows; row += most) {
      const count = Math.min(most, rows - row);
      yield { start: start + row, count, values: values.subarray(row * size) };
    }
  }
}
