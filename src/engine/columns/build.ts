import { PercikError } from '../../common/errors.ts';
import { isArray, isMap, isStruct, listElementType, structFields } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { encodeTextInto } from '../types/values/utf8.ts';
import type { Value, VectorValue } from '../types/values/value.ts';
import {
  allocate,
  bytesColumn,
  denseVectorColumn,
  hasNumberLayout,
  numberColumn,
} from './column.ts';
import type { BytesColumn, ColumnData, Validity, VectorColumn } from './column.ts';
import { DictionaryBuilder } from './dictionary.ts';
import { zeros } from './scratch.ts';
import { take } from './take.ts';
import { allNull, withNull } from './validity.ts';
import { isWholeType, wholeColumn, wholesFromCells } from './wholes.ts';

/** Builds a column from single cells. This is the general, slow way. */
export function columnOf(type: DataType, cells: readonly Value[]): ColumnData {
  const { length } = cells;
  let validity: Validity = null;
  for (let row = 0; row < length; row++) {
    if (cells[row] === null) validity = withNull(validity, row, length);
  }
  if (hasNumberLayout(type)) {
    const values = allocate(type, length);
    for (let row = 0; row < length; row++) values[row] = Number(cells[row]);
    return numberColumn(type, values, validity);
  }
  if (isWholeType(type)) {
    return wholeColumn(type, wholesFromCells(type, cells as (bigint | null)[]), validity);
  }
  if (isArray(type) || isMap(type)) {
    const lists = cells.map((cell) => (cell ?? []) as Value[]);
    const offsets = new Int32Array(length + 1);
    lists.forEach((list, row) => (offsets[row + 1] = offsets[row] + list.length));
    const elements = columnOf(listElementType(type), lists.flat());
    return { layout: 'list', type, length, validity, offsets, elements };
  }
  if (isStruct(type)) {
    const children = structFields(type).map((field, index) =>
      columnOf(
        field.type,
        cells.map((cell) => (cell === null ? null : (cell as Value[])[index])),
      ),
    );
    return { layout: 'struct', type, length, validity, children };
  }
  if (type === 'vector') return vectorColumnOf(cells as (VectorValue | null)[], validity);
  return bytesColumnOf(type, cells as (string | Uint8Array | null)[], validity);
}

export function constantColumn(type: DataType, value: Value, length: number): ColumnData {
  if (!hasNumberLayout(type)) return take(columnOf(type, [value]), zeros(Int32Array, length));
  const values = allocate(type, length).fill(Number(value));
  return numberColumn(type, values, value === null ? allNull(length) : null);
}

function bytesColumnOf(
  type: BytesColumn['type'],
  cells: readonly (string | Uint8Array | null)[],
  validity: Validity,
): BytesColumn {
  const builder = new DictionaryBuilder();
  const codes = new Int32Array(cells.length);
  let scratch = new Uint8Array(64);
  cells.forEach((cell, row) => {
    if (typeof cell === 'string') {
      if (scratch.length < cell.length * 3) scratch = new Uint8Array(cell.length * 6);
      codes[row] = builder.add(scratch, 0, encodeTextInto(cell, scratch));
    } else if (cell !== null) {
      codes[row] = builder.add(cell, 0, cell.length);
    }
  });
  return bytesColumn(type, codes, builder.finish(), validity);
}

/** The one size that the vectors of a column share. */
export function sharedVectorSize(sizes: readonly number[]): number {
  const other = sizes.find((size) => size !== sizes[0]);
  if (other === undefined) return sizes[0] ?? 0;
  throw new PercikError(
    'TYPE_MISMATCH',
    `A vector column holds vectors of sizes ${sizes[0]} and ${other}. Give every row the same size.`,
  );
}

function vectorColumnOf(cells: readonly (VectorValue | null)[], validity: Validity): VectorColumn {
  const size = sharedVectorSize(cells.flatMap((cell) => cell?.size ?? []));
  if (!cells.some((cell) => cell?.indices)) {
    const values = new Float64Array(cells.length * size);
    cells.forEach((cell, row) => cell && values.set(cell.values, row * size));
    return denseVectorColumn(cells.length, size, values, validity);
  }
  const offsets = new Int32Array(cells.length + 1);
  cells.forEach((cell, row) => (offsets[row + 1] = offsets[row] + (cell?.values.length ?? 0)));
  const indices = new Int32Array(offsets[cells.length]);
  const values = new Float64Array(indices.length);
  cells.forEach((cell, row) => {
    if (!cell) return;
    indices.set(cell.indices ?? [...cell.values.keys()], offsets[row]);
    values.set(cell.values, offsets[row]);
  });
  const sparseRows = Uint8Array.from(cells, (cell) => Number(Boolean(cell?.indices)));
  return {
    ...denseVectorColumn(cells.length, size, values, validity),
    csr: { offsets, indices },
    sparseRows,
  };
}
