import type { ColumnData } from './column.ts';
import { spansOf } from './lists.ts';
import { isValid } from './validity.ts';

/** What a number takes, and what a row takes in any column beside its text or its items. */
const CELL_BYTES = 8;
const SPARSE_ENTRY_BYTES = 12;

/**
 * About what a column's values take. Unlike its buffers, which may be shared or compacted on the way
 * from another executor, this follows from the values alone. So a plan may depend on it.
 */
export function valueBytes(column: ColumnData): number {
  const { length } = column;
  switch (column.layout) {
    case 'number':
    case 'long':
    case 'decimal':
      return CELL_BYTES * length;
    case 'bytes': {
      const { codes, validity } = column;
      const { offsets } = column.dictionary;
      let bytes = CELL_BYTES * length;
      for (let row = 0; row < length; row++)
        if (isValid(validity, row)) bytes += offsets[codes[row] + 1] - offsets[codes[row]];
      return bytes;
    }
    case 'list': {
      const { starts, ends } = spansOf(column);
      let cells = length;
      for (let row = 0; row < length; row++)
        if (isValid(column.validity, row)) cells += ends[row] - starts[row];
      return CELL_BYTES * cells;
    }
    case 'struct':
      return column.children.reduce((sum, child) => sum + valueBytes(child), 0);
    case 'vector':
      return column.values.length * (column.csr ? SPARSE_ENTRY_BYTES : CELL_BYTES);
  }
}
