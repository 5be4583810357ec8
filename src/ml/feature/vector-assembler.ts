import { PercikError } from '../../common/errors.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { NumberColumn, VectorColumn } from '../../engine/columns/column.ts';
import { unfilled } from '../../engine/columns/scratch.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { withCompactRows } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { presentVectors } from '../instances.ts';
import { choice, columns, ONE_COLUMN } from '../params.ts';
import { addColumn, featureColumn, slotsOf } from '../schema.ts';
import type { Slot } from '../schema.ts';
import type { Field } from '../../engine/expressions/expr.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';

const PARAMS = {
  inputCols: columns('The number, boolean and vector columns to join, in order.'),
  outputCol: ONE_COLUMN.outputCol,
  handleInvalid: choice(
    ['error', 'skip', 'keep'],
    'For a null or NaN: fail, drop the row, or put in NaN.',
  ),
};

/** A column of numbers as one of vectors of size 1, with NaN for null. */
function asVectors(
  { values: given, validity, length }: NumberColumn,
  name: string,
  keepsMissing: boolean,
): VectorColumn {
  let values = given as Float64Array;
  if (validity) values = values.map((value, row) => (isValid(validity, row) ? value : NaN));
  if (keepsMissing || !values.includes(NaN)) return denseVectorColumn(length, 1, values);
  throw new PercikError(
    'NULL_FEATURE',
    `VectorAssembler found a null or NaN in the column "${name}". Fill it with Imputer or fillna, ` +
      `drop such rows with dropna, or set handleInvalid to "skip".`,
  );
}

/** Rows are copied a block at a time, so that the part being written stays in the cache. */
const BLOCK_ROWS = 512;

function joinDense(parts: readonly VectorColumn[], length: number, size: number): VectorColumn {
  const joined = unfilled(Float64Array, length * size);
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    const end = Math.min(start + BLOCK_ROWS, length);
    let position = 0;
    for (const { values, size: own } of parts) {
      for (let j = 0; j < own; j++, position++) {
        for (let row = start; row < end; row++)
          joined[row * size + position] = values[row * own + j];
      }
    }
  }
  return denseVectorColumn(length, size, joined);
}

function joinSparse(parts: readonly VectorColumn[], length: number, size: number): VectorColumn {
  const most = parts.reduce((sum, part) => sum + part.values.length, 0);
  const [offsets, indices, joined] = [
    new Int32Array(length + 1),
    new Int32Array(most),
    new Float64Array(most),
  ];
  let count = 0;
  for (let row = 0; row < length; row++) {
    let position = 0;
    for (const { values, csr, size: own } of parts) {
      const [from, to] = csr
        ? [csr.offsets[row], csr.offsets[row + 1]]
        : [row * own, (row + 1) * own];
      for (let at = from; at < to; at++) {
        if (values[at] === 0) continue;
        indices[count] = position + (csr ? csr.indices[at] : at - from);
        joined[count++] = values[at];
      }
      position += own;
    }
    offsets[row + 1] = count;
  }
  return {
    ...denseVectorColumn(length, size, joined.slice(0, count)),
    csr: { offsets, indices: indices.slice(0, count) },
  };
}

export function joinVectors(parts: readonly VectorColumn[]): VectorColumn {
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  return (parts.some(({ csr }) => csr) ? joinSparse : joinDense)(parts, parts[0].length, size);
}

export const assemble = defineKernel<
  { names: readonly string[]; keepsMissing: boolean },
  NumberColumn | VectorColumn
>('assemble', (inputs, { names, keepsMissing }) => {
  const parts = inputs.map((input, i) =>
    input.layout === 'vector'
      ? presentVectors('VectorAssembler', names[i], input)
      : asVectors(input, names[i], keepsMissing),
  );
  return withCompactRows(joinVectors(parts));
});

function joinedSlots(field: Field): readonly Slot[] {
  const slots = slotsOf(field);
  if (field.type !== 'vector') return slots;
  return slots.map((slot) => ({ ...slot, within: [field.name, ...(slot.within ?? [])] }));
}

/** Joins columns into the one vector that estimators take, and passes on which are categorical. */
export class VectorAssembler extends DeclaredTransformer<typeof VectorAssembler.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'VectorAssembler',
    sparkPackage: 'ml.feature',
  };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { handleInvalid } = this.params;
    const names = this.required('inputCols');
    const fields = names.map((name) => dataset.field(name));
    const inputs = names.map((name) => featureColumn(this.kind, dataset, name));
    const rows = handleInvalid === 'skip' ? dataset.dropna({ subset: names }) : dataset;
    const vectors = assemble(inputs, {
      type: 'vector',
      data: { names, keepsMissing: handleInvalid === 'keep' },
    });
    return addColumn(this.kind, rows, this.required('outputCol'), vectors, {
      slots: fields.flatMap(joinedSlots),
    });
  }
}
