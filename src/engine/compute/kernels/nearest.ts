import type { VectorColumn } from '../../columns/column.ts';
import type { Memo } from '../memo.ts';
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
    const squares = Float64Array.from({ length: centres.length / size }, (_, centre) =>
      centres.subarray(centre * size, (centre + 1) * size).reduce((sum, x) => sum + x * x, 0),
    );
    const offer = (row: number, centre: number, distance: number): void => {
      if (!(distance < distances[row])) return;
      indices[row] = centre;
      distances[row] = Math.max(distance, 0);
    };
    // Four centres at a time, since one sum alone waits on each of its own additions.
    for (let a = 0; a < squares.length; a += 4) {
      const [b, c, d] = [1, 2, 3].map((step) => Math.min(a + step, squares.length - 1));
      for (let row = 0; row < length; row++) {
        let toA = squares[a];
        let toB = squares[b];
        let toC = squares[c];
        let toD = squares[d];
        for (let at = offsets[row], end = offsets[row + 1]; at < end; at++) {
          const value = values[at];
          const position = positions[at];
          toA += value * (value - 2 * centres[a * size + position]);
          toB += value * (value - 2 * centres[b * size + position]);
          toC += value * (value - 2 * centres[c * size + position]);
          toD += value * (value - 2 * centres[d * size + position]);
        }
        offer(row, a, toA);
        offer(row, b, toB);
        offer(row, c, toC);
        offer(row, d, toD);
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
