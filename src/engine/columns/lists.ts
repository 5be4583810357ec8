// Where the rows of a list column are, and how large it would be if they shared nothing.
import { formatBytes } from '../../common/bytes.ts';
import { PercikError } from '../../common/errors.ts';
import type { ColumnData, ListColumn, ListView } from './column.ts';
import { unfilled } from './scratch.ts';
import { isValid } from './validity.ts';

/** Row `row` is `elements[starts[row] .. ends[row]]`. Spans may overlap, and come in any order. */
export type ListSpans = Pick<ListView, 'starts' | 'ends' | 'elements'>;

const MOST_UNSHARED_BYTES = 2 ** 30;

export function isListView(column: ColumnData): column is ListView {
  return column.layout === 'list' && 'starts' in column;
}

/** Where each row's elements are, with nothing copied. A null row's span is in range, but means nothing. */
export function spansOf(list: ListColumn): ListSpans {
  if (isListView(list)) return list;
  const { offsets, elements, length } = list;
  return { starts: offsets.subarray(0, length), ends: offsets.subarray(1), elements };
}

/** The sizes of all rows together. */
export function itemCount({ starts, ends }: ListSpans): number {
  let count = 0;
  for (let row = 0; row < starts.length; row++) count += ends[row] - starts[row];
  return count;
}

/** The position of each row's elements, one row after another, and where each row starts among those. */
export function itemPositions(spans: ListSpans): { offsets: Int32Array; positions: Int32Array } {
  const { starts, ends } = spans;
  const offsets = new Int32Array(starts.length + 1);
  const positions = unfilled(Int32Array, itemCount(spans));
  let count = 0;
  for (let row = 0; row < starts.length; row++) {
    for (let at = starts[row]; at < ends[row]; at++) positions[count++] = at;
    offsets[row + 1] = count;
  }
  return { offsets, positions };
}

/** The positions of the elements that some row uses, once each and ascending, and the spans among those. */
export function usedPositions({ starts, ends }: ListSpans): {
  starts: Int32Array;
  ends: Int32Array;
  positions: Int32Array;
} {
  const { length } = starts;
  const byStart = Array.from(starts.keys()).sort((a, b) => starts[a] - starts[b]);
  const moved = { starts: new Int32Array(length), ends: new Int32Array(length) };
  let count = 0;
  let reached = 0;
  for (const row of byStart) {
    reached = Math.max(reached, starts[row]);
    moved.starts[row] = count - (reached - starts[row]);
    moved.ends[row] = moved.starts[row] + ends[row] - starts[row];
    count = Math.max(count, moved.ends[row]);
    reached = Math.max(reached, ends[row]);
  }
  const positions = unfilled(Int32Array, count);
  let filled = 0;
  for (const row of byStart) {
    const shift = starts[row] - moved.starts[row];
    for (; filled < moved.ends[row]; filled++) positions[filled] = filled + shift;
  }
  return { ...moved, positions };
}

/** Numbers the rows so that those with one number have the same span, or are all null. */
export function groupSpans(view: ListView): { ids: Int32Array; firstRows: Int32Array } {
  const { starts, ends, validity, length } = view;
  const ids = unfilled(Int32Array, length);
  const firstRows: number[] = [];
  const lastIdAt = new Map<number, number>();
  for (let row = 0; row < length; row++) {
    const start = isValid(validity, row) ? starts[row] : -1;
    let id = lastIdAt.get(start);
    if (id === undefined || (start >= 0 && ends[firstRows[id]] !== ends[row])) {
      id = firstRows.push(row) - 1;
      lastIdAt.set(start, id);
    }
    ids[row] = id;
  }
  return { ids, firstRows: Int32Array.from(firstRows) };
}

/** About what a row takes, on average, with elements of its own. Text counts only as its code. */
export function meanRowBytes(column: ColumnData): number {
  if (column.length === 0) return 0;
  switch (column.layout) {
    case 'number':
    case 'long':
    case 'decimal':
    case 'vector':
      return column.values.byteLength / column.length;
    case 'bytes':
      return 4;
    case 'struct':
      return column.children.reduce((sum, child) => sum + meanRowBytes(child), 0);
    case 'list':
      return 4 + (itemCount(spansOf(column)) / column.length) * meanRowBytes(column.elements);
  }
}

function sharesElements(column: ColumnData): boolean {
  if (column.layout === 'struct') return column.children.some(sharesElements);
  return column.layout === 'list' && (isListView(column) || sharesElements(column.elements));
}

/** About what a column that shares elements would take if it did not. It is 0 for any other. */
export function unsharedBytes(column: ColumnData): number {
  return sharesElements(column) ? column.length * meanRowBytes(column) : 0;
}

/** Call it before each row gets elements of its own, which could take far more memory than there is. */
export function checkUnsharedBytes(column: ColumnData): void {
  const bytes = unsharedBytes(column);
  if (bytes <= MOST_UNSHARED_BYTES) return;
  throw new PercikError(
    'OUT_OF_MEMORY',
    `${column.length} rows share the items of their arrays. A copy for each would take ${formatBytes(bytes)}, ` +
      `where ${formatBytes(MOST_UNSHARED_BYTES)} is the most. Keep fewer rows, drop the array column, ` +
      `or reduce it first with size, slice or array_contains.`,
  );
}
