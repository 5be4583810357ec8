import type { JobOptions } from '../../common/job-options.ts';
import { columnOf } from '../../engine/columns/build.ts';
import type { ColumnData, NumberColumn, VectorColumn } from '../../engine/columns/column.ts';
import { interleave } from '../../engine/columns/interleave.ts';
import { rowsWhere } from '../../engine/columns/take.ts';
import { withCompactRows } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import * as F from '../../engine/api/functions.ts';
import type { VectorValue } from '../../engine/types/values/value.ts';
import { presentVectors } from '../instances.ts';
import { featuresCol, whole } from '../params.ts';
import { inputColumn, marksOf, sizedSlots, slotsOf, unusedName } from '../schema.ts';
import type { Slot } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredResampler } from '../roles/resampler.ts';
import { SAMPLER_PARAMS, withCopies } from './class-sizes.ts';

const PARAMS = {
  ...SAMPLER_PARAMS,
  featuresCol,
  k: whole(5, 'How many nearest rows a neighbour is drawn from.', { least: 1 }),
};

/** Neighbours are sought among this many rows of a class, so that the time is linear in the rows. */
const POOL = 1024;

/** The rows of a block, compared and mixed. A category differs by 0 or 1, and is never averaged. */
class Space {
  /** One row in full, and zeros between uses. */
  readonly #spread: Float64Array;

  constructor(
    private readonly vectors: VectorColumn,
    private readonly isCategory: Uint8Array,
  ) {
    this.#spread = new Float64Array(vectors.size);
  }

  /** The `k` nearest of the other rows of `pool`. */
  nearest(row: number, pool: readonly number[], k: number): number[] {
    const [{ values, csr, size }, spread, { isCategory }] = [this.vectors, this.#spread, this];
    const best: { other: number; distance: number }[] = [];
    this.#each(row, (j, value) => (spread[j] = value));
    for (const other of pool) {
      const [from, to] = csr
        ? [csr.offsets[other], csr.offsets[other + 1]]
        : [other * size, (other + 1) * size];
      // This leaves out the distance from the row to zero, which is the same for all.
      let distance = 0;
      for (let at = from; at < to; at++) {
        const j = csr ? csr.indices[at] : at - from;
        distance += isCategory[j]
          ? Number(values[at] !== spread[j]) - Number(spread[j] !== 0)
          : values[at] * (values[at] - 2 * spread[j]);
      }
      if (other === row || (best.length === k && distance >= best[k - 1].distance)) continue;
      best.splice(best.findLastIndex((each) => each.distance <= distance) + 1, 0, {
        other,
        distance,
      });
      best.length = Math.min(best.length, k);
    }
    this.#each(row, (j) => (spread[j] = 0));
    return best.map(({ other }) => other);
  }

  /** The point that lies `share` of the way from one row to another. */
  between(row: number, other: number, share: number): VectorValue {
    const ends = new Map<number, [number, number]>();
    this.#each(row, (j, value) => ends.set(j, [value, 0]));
    this.#each(other, (j, value) => ends.set(j, [ends.get(j)?.[0] ?? 0, value]));
    const indices = Int32Array.from(ends.keys()).sort();
    const values = Float64Array.from(indices, (j) => {
      const [from, to] = ends.get(j) as [number, number];
      return this.isCategory[j] ? (share < 0.5 ? from : to) : from + share * (to - from);
    });
    return { size: this.vectors.size, indices: this.vectors.csr && indices, values };
  }

  #each(row: number, visit: (position: number, value: number) => void): void {
    const { values, csr, size } = this.vectors;
    if (csr)
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
        visit(csr.indices[at], values[at]);
    else for (let j = 0; j < size; j++) visit(j, values[row * size + j]);
  }
}

interface Synthesis {
  readonly name: string;
  readonly k: number;
  readonly slots: readonly Slot[];
}

/** Each copy follows its original, and moves toward one of that row's neighbours. */
function synthesize(
  [features, ...numbers]: ColumnData[],
  { name, k, slots }: Synthesis,
): ColumnData {
  const vectors = presentVectors('SMOTE', name, features);
  const [labels, copies, picks, shares] = (numbers as NumberColumn[]).map(({ values }) => values);
  const [originals, made] = [true, false].map((isOriginal) =>
    rowsWhere(vectors.length, (row) => (copies[row] === 0) === isOriginal),
  );
  if (made.length === 0) return vectors;
  const space = new Space(
    vectors,
    Uint8Array.from(sizedSlots(slots, vectors.size), ({ categories }) => Number(!!categories)),
  );
  const [classes, ranks] = [new Map<number, number[]>(), new Int32Array(vectors.length)];
  for (const row of originals) {
    if (!classes.has(labels[row])) classes.set(labels[row], []);
    ranks[row] = (classes.get(labels[row]) as number[]).push(row);
  }
  let neighbours: number[] = [];
  const cells = Array.from(made, (row) => {
    const original = row - copies[row];
    if (copies[row] === 1) {
      const peers = classes.get(labels[row]) as number[];
      const first = Math.max(0, Math.min(ranks[original] - POOL / 2, peers.length - POOL));
      neighbours = space.nearest(original, peers.slice(first, first + POOL), k);
    }
    return space.between(
      original,
      neighbours[Math.floor(picks[row] * neighbours.length)] ?? original,
      shares[row],
    );
  });
  const synthetic = withCompactRows(columnOf('vector', cells) as VectorColumn);
  return interleave(vectors, [{ rows: made, column: synthetic }], vectors.length);
}

export const moveCopies = defineKernel<Synthesis>('synthesize', synthesize);

/** Adds rows to the smaller classes, each between a real row and a near one of its class. Not in Spark. */
export class SMOTE extends DeclaredResampler<typeof SMOTE.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'SMOTE', sparkPackage: null };

  protected async draw(dataset: DataFrame, options?: JobOptions): Promise<DataFrame> {
    const { featuresCol: name, labelCol, k, seed } = this.params;
    inputColumn(this.kind, dataset, name, 'vectors');
    const [field, copy] = [dataset.field(name), unusedName(dataset, 'copy')];
    const rows = await withCopies(this, dataset, copy, options);
    // Partitions draw from consecutive seeds, so these two lie far from those and from each other.
    const draws = [1n, 2n].map((stream) =>
      F.rand(BigInt.asIntN(64, BigInt(seed) + (stream << 32n))),
    );
    const inputs = [rows.col(name), rows.col(labelCol).cast('double'), rows.col(copy), ...draws];
    const moved = moveCopies(inputs, { type: 'vector', data: { name, k, slots: slotsOf(field) } });
    return rows.withColumn(name, moved.alias(name, { metadata: marksOf(field) })).drop(copy);
  }
}
