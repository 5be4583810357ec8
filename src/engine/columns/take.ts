import type {
  Batch,
  ColumnData,
  ListColumn,
  NumberArray,
  Validity,
  VectorColumn,
  WholeArray,
  WholeColumn,
} from './column.ts';
import { compactDictionary } from './dictionary.ts';
import { isListView, itemCount, itemPositions, spansOf, usedPositions } from './lists.ts';
import { halvesOf } from './longs.ts';
import { unfilled, zeros } from './scratch.ts';
import type { ArrayClass } from './scratch.ts';
import { wideEntries } from './wholes.ts';

/** Lists of up to this many items on average are copied, which costs little and leaves them compact. */
const SHORT_LIST = 8;

/** The rows at the given positions, in that order. Dictionaries and repeated lists are shared, not copied. */
export function take(column: ColumnData, rows: Int32Array): ColumnData {
  const { length } = rows;
  const validity = takeValidity(column.validity, rows);
  switch (column.layout) {
    case 'number':
      return { ...column, length, validity, values: gather(column.values, rows) };
    case 'long':
    case 'decimal':
      return { ...column, length, validity, values: gatherWholes(column, rows) };
    case 'bytes':
      return { ...column, length, validity, codes: gatherInts(column.codes, rows) };
    case 'list':
      return takeLists(column, rows, validity);
    case 'struct':
      return {
        ...column,
        length,
        validity,
        children: column.children.map((child) => take(child, rows)),
      };
    case 'vector':
      return { ...column, length, validity, ...takeVectors(column, rows) };
  }
}

function takeLists(list: ListColumn, rows: Int32Array, validity: Validity): ListColumn {
  const { starts, ends, elements } = spansOf(list);
  const base = { layout: list.layout, type: list.type, length: rows.length, validity };
  const spans = { starts: gatherInts(starts, rows), ends: gatherInts(ends, rows), elements };
  const isShort = itemCount(spans) <= SHORT_LIST * rows.length;
  if (!isShort && (isListView(list) || hasRepeats(rows, list.length))) return { ...base, ...spans };
  const { offsets, positions } = itemPositions(spans);
  return { ...base, offsets, elements: take(elements, positions) };
}

function hasRepeats(rows: Int32Array, limit: number): boolean {
  const isSeen = zeros(Uint8Array, limit);
  for (let i = 0; i < rows.length; i++) {
    if (isSeen[rows[i]]) return true;
    isSeen[rows[i]] = 1;
  }
  return false;
}

export function takeBatch(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => take(column, rows)) };
}

/** The given rows on buffers that nothing else uses, and so may be transferred to another thread. */
export function exportRows(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: takeBatch(batch, rows).columns.map(ownBuffers) };
}

/** Copies what `take` leaves shared with its source. */
function ownBuffers(column: ColumnData): ColumnData {
  if (column.layout === 'bytes') return compactDictionary(column);
  if (isListView(column)) {
    const { starts, ends, positions } = usedPositions(column);
    return { ...column, starts, ends, elements: ownBuffers(take(column.elements, positions)) };
  }
  if (column.layout === 'list') return { ...column, elements: ownBuffers(column.elements) };
  if (column.layout === 'struct') return { ...column, children: column.children.map(ownBuffers) };
  return column;
}

/** The positions from `start` up to `end`. */
export function rowRange(start: number, end: number): Int32Array {
  const rows = unfilled(Int32Array, Math.max(0, end - start));
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

/** Whether the positions are 0, 1, 2 and so on. */
export function isIdentity(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}

/** The positions that pass a test. */
export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows = unfilled(Int32Array, length);
  let count = 0;
  for (let row = 0; row < length; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

function takeValidity(validity: Validity, rows: Int32Array): Validity {
  if (validity === null) return null;
  const taken = unfilled(Uint8Array, (rows.length + 7) >> 3);
  let all = 1;
  for (let first = 0; first < rows.length; first += 8) {
    const count = Math.min(8, rows.length - first);
    let bits = 0xff << count;
    for (let i = 0; i < count; i++) {
      const row = rows[first + i];
      const bit = (validity[row >> 3] >> (row & 7)) & 1;
      bits |= bit << i;
      all &= bit;
    }
    taken[first >> 3] = bits;
  }
  return all ? null : taken;
}

// A loop for each array type, since one that sees several runs at a fraction of the speed.
function gather(values: NumberArray, rows: Int32Array): NumberArray {
  if (values instanceof Int32Array) return gatherInts(values, rows);
  if (values instanceof Float64Array) return gatherDoubles(values, rows);
  if (values instanceof Uint8Array) return gatherBytes(values, rows);
  const { buffer, byteOffset } = gatherInts(halvesOf(values), rows);
  return new Float32Array(buffer, byteOffset, rows.length);
}

function gatherWholes({ type, values }: WholeColumn, rows: Int32Array): WholeArray {
  if (values instanceof Int32Array) return gatherInts(values, rows);
  if (values instanceof Float64Array) return gatherDoubles(values, rows);
  return gatherWide(values, rows, wideEntries(type));
}

export function gatherInts(values: Int32Array, rows: Int32Array): Int32Array {
  const taken = unfilled(Int32Array, rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

function gatherDoubles(values: Float64Array, rows: Int32Array): Float64Array {
  const taken = unfilled(Float64Array, rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

function gatherBytes(values: Uint8Array, rows: Int32Array): Uint8Array {
  const taken = unfilled(Uint8Array, rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

/** Gathers rows of `width` 64-bit entries each. */
function gatherWide<T extends BigInt64Array | Float64Array>(
  values: T,
  rows: Int32Array,
  width: number,
): T {
  const source = halvesOf(values);
  const stride = 2 * width;
  const wide = unfilled(values.constructor as ArrayClass<T>, rows.length * width);
  const taken = halvesOf(wide);
  if (width === 1) {
    for (let i = 0; i < rows.length; i++) {
      taken[2 * i] = source[2 * rows[i]];
      taken[2 * i + 1] = source[2 * rows[i] + 1];
    }
    return wide;
  }
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = rows[i] * stride, end = from + stride; from < end;)
      taken[to++] = source[from++];
  }
  return wide;
}

function takeRanges(
  source: Int32Array,
  rows: Int32Array,
): { offsets: Int32Array; positions: Int32Array } {
  const offsets = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    offsets[i + 1] = offsets[i] + source[rows[i] + 1] - source[rows[i]];
  }
  const positions = unfilled(Int32Array, offsets[rows.length]);
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = source[rows[i]]; to < offsets[i + 1];) positions[to++] = from++;
  }
  return { offsets, positions };
}

function takeVectors(
  column: VectorColumn,
  rows: Int32Array,
): Pick<VectorColumn, 'values' | 'csr' | 'sparseRows'> {
  const sparseRows = column.sparseRows && gatherBytes(column.sparseRows, rows);
  if (!column.csr)
    return { values: gatherWide(column.values, rows, column.size), csr: null, sparseRows };
  const { offsets, positions } = takeRanges(column.csr.offsets, rows);
  const csr = { offsets, indices: gatherInts(column.csr.indices, positions) };
  return { values: gatherDoubles(column.values, positions), csr, sparseRows };
}
