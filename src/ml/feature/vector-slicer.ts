import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Field } from '../../engine/expressions/expr.ts';
import type { Declaration } from '../declaration.ts';
import { presentVectors } from '../instances.ts';
import type { VectorSource } from '../one-column.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { invalidParameter, ONE_COLUMN, texts } from '../params.ts';
import type { Param } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { addColumn, inputColumn, runOf, sizedSlots, slotsOf } from '../schema.ts';
import type { Slot } from '../schema.ts';

function sliceDense(vectors: VectorColumn, positions: Int32Array): VectorColumn {
  const { size, length } = vectors;
  const values = new Float64Array(length * positions.length);
  for (let row = 0, at = 0; row < length; row++)
    for (let j = 0; j < positions.length; j++)
      values[at++] = vectors.values[row * size + positions[j]];
  return { ...vectors, size: positions.length, values };
}

function sliceSparse(
  vectors: VectorColumn,
  csr: NonNullable<VectorColumn['csr']>,
  positions: Int32Array,
): VectorColumn {
  const places = new Int32Array(vectors.size).fill(-1);
  positions.forEach((position, place) => (places[position] = place));
  const offsets = new Int32Array(vectors.length + 1);
  const indices = new Int32Array(vectors.values.length);
  const values = new Float64Array(vectors.values.length);
  let count = 0;
  for (let row = 0; row < vectors.length; row++) {
    for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++) {
      const place = places[csr.indices[at]];
      if (place < 0) continue;
      // The positions may come in any order, and a row's indices must ascend.
      let to = count++;
      for (; to > offsets[row] && indices[to - 1] > place; to--) {
        indices[to] = indices[to - 1];
        values[to] = values[to - 1];
      }
      indices[to] = place;
      values[to] = vectors.values[at];
    }
    offsets[row + 1] = count;
  }
  return {
    ...vectors,
    size: positions.length,
    values: values.slice(0, count),
    csr: { offsets, indices: indices.slice(0, count) },
  };
}

export const slicePositions = defineKernel<VectorSource & { positions: Int32Array }>(
  'slice positions',
  ([input], { stage, name, positions }) => {
    const vectors = presentVectors(stage, name, input);
    const stray = positions.find((position) => position >= vectors.size);
    if (stray !== undefined && vectors.length > 0) {
      throw new PercikError(
        'INVALID_FEATURE',
        `${stage} takes position ${stray}, but the column "${name}" has only ${vectors.size}. Positions count from 0.`,
      );
    }
    const { csr } = vectors;
    return csr ? sliceSparse(vectors, csr, positions) : sliceDense(vectors, positions);
  },
);

/** A slot for each position, or none if only the rows tell how many there are. */
function knownSlots(field: Field): Slot[] {
  const slots = slotsOf(field);
  const size = sumOf(slots.map(({ isRun, length }) => (isRun ? (length ?? NaN) : 1)));
  return Number.isNaN(size) ? [] : sizedSlots(slots, size);
}

/** Adds a vector with some positions of another, and passes on which are categorical. */
export function addSlice(
  dataset: DataFrame,
  source: VectorSource,
  output: string,
  positions: readonly number[],
): DataFrame {
  const input = inputColumn(source.stage, dataset, source.name, 'vectors');
  const data = { ...source, positions: Int32Array.from(positions) };
  const known = knownSlots(dataset.field(source.name));
  const marks = positions.every((position) => position < known.length)
    ? { slots: positions.map((position) => known[position]) }
    : runOf(output, positions.length);
  const sliced = slicePositions([input], { type: 'vector', data });
  return addColumn(source.stage, dataset, output, sliced, marks);
}

const indices: Param<readonly number[]> = {
  doc: 'The positions to take, from 0.',
  fallback: [],
  wanted: 'an array of whole numbers of 0 or more',
  accepts: (value) => Array.isArray(value) && value.every((at) => at === (at | 0) && at >= 0),
};

const PARAMS = {
  ...ONE_COLUMN,
  indices,
  names: texts([], 'More positions, by the names of the columns that were assembled.'),
};

/** Takes some positions of a vector. */
export class VectorSlicer extends DeclaredTransformer<typeof VectorSlicer.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'VectorSlicer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const name = this.required('inputCol');
    inputColumn(this.kind, dataset, name, 'vectors');
    const known = knownSlots(dataset.field(name)).map((slot) => slot.name);
    const named = this.params.names.map((wanted) => {
      if (known.includes(wanted)) return known.indexOf(wanted);
      throw invalidParameter(
        `VectorSlicer finds no position named "${wanted}" in the column "${name}". Give it in indices.`,
      );
    });
    const positions = [...this.params.indices, ...named];
    if (positions.length === 0 || new Set(positions).size < positions.length)
      throw invalidParameter('VectorSlicer needs indices or names. Give each position only once.');
    return addSlice(dataset, { stage: this.kind, name }, this.required('outputCol'), positions);
  }
}
