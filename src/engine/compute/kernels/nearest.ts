import type { VectorColumn } from '../../columns/column.ts';
import type { Memo } from '../memo.ts';
import { Region } from './heap.ts';

const TILE_ROWS = 8;
/** With fewer centres, screening them costs more than it saves. */
const LEAST_SCREENED = 8;

/** Centres are rows of one array. */
export interface Points extends Memo {
  /** Each row's nearest centre, of equally near ones the first, and its squared distance from it. */
  nearest(centres: Float64Array): { indices: Int32Array; distances: Float64Array };
  /** For each centre: the sum of the rows nearest to it, of their squared distances, and their count. */
  sums(centres: Float64Array): Float64Array;
}

function meanOf(centres: Float64Array, width: number): Float64Array {
  const mean = new Float64Array(width);
  const share = width / centres.length;
  for (let at = 0; at < centres.length; at++) mean[at % width] += share * centres[at];
  return mean;
}

/** In the layout of `assembly/screen.ts`. The centres that fill the last four are infinitely far. */
function screenOf(centres: Float64Array, origin: Float64Array): Float32Array {
  const width = origin.length;
  const k = centres.length / width;
  const slots = 4 * Math.ceil(k / 4);
  const screen = new Float32Array(4 + slots * (width + 1));
  for (let centre = 0; centre < slots; centre++) {
    const first = 4 + (centre & ~3) * (width + 1) + (centre & 3);
    screen[first] = Infinity;
    if (centre >= k) continue;
    let square = 0;
    for (let j = 0; j < width; j++) {
      const gap = centres[centre * width + j] - origin[j];
      screen[first + 4 * (j + 1)] = -gap;
      square += gap * gap;
    }
    screen[first] = square / 2;
    screen[0] = Math.max(screen[0], square);
  }
  return screen;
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
    this.#assign(centres, new Float64Array());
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
    const sums = new Float64Array((centres.length / this.#width) * (this.#width + 2));
    this.#assign(centres, sums);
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

  /** Also fills `sums`, unless it is empty. */
  #assign(centres: Float64Array, sums: Float64Array): void {
    const width = this.#width;
    const k = centres.length / width;
    const origin = meanOf(centres, width);
    const screen = k >= LEAST_SCREENED ? screenOf(centres, origin) : new Float32Array();
    const { region, at } = Region.divided({
      centres: centres.byteLength,
      origin: origin.byteLength,
      screen: screen.byteLength,
      scratch: (width + 3) * TILE_ROWS * Float32Array.BYTES_PER_ELEMENT,
      sums: sums.byteLength,
    });
    region.write(at.centres, centres);
    region.write(at.origin, origin);
    region.write(at.screen, screen);
    region.kernels.findNearest(
      this.#region.address,
      this.#rows,
      width,
      at.centres,
      k,
      at.origin,
      screen.length > 0 ? at.screen : 0,
      at.scratch,
      sums.length > 0 ? at.sums : 0,
    );
    region.read(at.sums, sums);
    region.release();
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
