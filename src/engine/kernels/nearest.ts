import type { VectorColumn } from '../columns/column.ts';
import type { Memo } from '../execution/dataset.ts';
import { Region } from './heap.ts';

const TILE_ROWS = 8;

/** Centres are rows of one array. */
export interface Points extends Memo {
  /** Each row's nearest centre, of equally near ones the first, and its squared distance from it. */
  nearest(centres: Float64Array): { indices: Int32Array; distances: Float64Array };
  /** For each centre: the sum of the rows nearest to it, of their squared distances, and their count. */
  sums(centres: Float64Array): Float64Array;
}

class TiledPoints implements Points {
  readonly #region: Region;
  readonly #rows: number;
  readonly #width: number;

  constructor({ values, size, length }: VectorColumn) {
    [this.#rows, this.#width] = [length, size];
    this.#region = new Region(Math.ceil(length / TILE_ROWS) * TILE_ROWS * (size + 2));
    const tiles = this.#region.view();
    for (let row = 0, from = 0; row < length; row++) {
      for (let j = 0, at = this.#placeOf(row); j < size; j++, at += TILE_ROWS)
        tiles[at] = values[from++];
    }
  }

  nearest(centres: Float64Array): { indices: Int32Array; distances: Float64Array } {
    this.#assign(centres).release();
    const [tiles, indices, distances] = [
      this.#region.view(),
      new Int32Array(this.#rows),
      new Float64Array(this.#rows),
    ];
    for (let row = 0; row < this.#rows; row++) {
      const at = this.#placeOf(row) + this.#width * TILE_ROWS;
      distances[row] = tiles[at];
      indices[row] = tiles[at + TILE_ROWS];
    }
    return { indices, distances };
  }

  sums(centres: Float64Array): Float64Array {
    const work = this.#assign(centres);
    work.kernels.sumByNearest(
      this.#region.address,
      this.#rows,
      this.#width,
      work.address + 8 * centres.length,
    );
    const sums = work.view().slice(centres.length);
    work.release();
    return sums;
  }

  get bytes(): number {
    return 8 * this.#region.length;
  }

  release(): void {
    this.#region.release();
  }

  #placeOf(row: number): number {
    return (row >> 3) * TILE_ROWS * (this.#width + 2) + (row & 7);
  }

  /** Gives a region with the centres, and room for their sums. */
  #assign(centres: Float64Array): Region {
    const k = centres.length / this.#width;
    const work = new Region(centres.length + k * (this.#width + 2));
    work.view().set(centres);
    work.kernels.findNearest(
      this.#region.address,
      Math.ceil(this.#rows / TILE_ROWS),
      this.#width,
      work.address,
      k,
    );
    return work;
  }
}

/** A sparse row's distance is the centre's squared length, corrected where the row is not zero. */
function sparsePoints(
  { values, size, length }: VectorColumn,
  { offsets, indices: positions }: NonNullable<VectorColumn['csr']>,
): Points {
  const nearest: Points['nearest'] = (centres) => {
    const [indices, distances] = [new Int32Array(length), new Float64Array(length).fill(Infinity)];
    for (let first = 0; first < centres.length; first += size) {
      const squaredLength = centres
        .subarray(first, first + size)
        .reduce((sum, value) => sum + value * value, 0);
      for (let row = 0; row < length; row++) {
        let distance = squaredLength;
        for (let at = offsets[row]; at < offsets[row + 1]; at++)
          distance += values[at] * (values[at] - 2 * centres[first + positions[at]]);
        if (distance < distances[row])
          [indices[row], distances[row]] = [first / size, Math.max(distance, 0)];
      }
    }
    return { indices, distances };
  };
  const sums: Points['sums'] = (centres) => {
    const { indices, distances } = nearest(centres);
    const all = new Float64Array((centres.length / size) * (size + 2));
    indices.forEach((index, row) => {
      const first = index * (size + 2);
      for (let at = offsets[row]; at < offsets[row + 1]; at++)
        all[first + positions[at]] += values[at];
      all[first + size] += distances[row];
      all[first + size + 1]++;
    });
    return all;
  };
  return { nearest, sums, bytes: 12 * values.length, release() {} };
}

/** `size` is given because a partition with no rows may not know it. */
export function pointsOf(vectors: VectorColumn, size: number): Points {
  return vectors.csr
    ? sparsePoints({ ...vectors, size }, vectors.csr)
    : new TiledPoints({ ...vectors, size });
}
