import { columnOf } from './build.ts';
import type { ColumnData, Validity } from './column.ts';
import { take } from './take.ts';
import { withNull } from './validity.ts';

/** Like `take`, where -1 gives null. */
export function takeOrNull(column: ColumnData, rows: Int32Array): ColumnData {
  if (column.length === 0) return take(columnOf(column.type, [null]), new Int32Array(rows.length));
  if (!rows.includes(-1)) return take(column, rows);
  const taken = take(
    column,
    rows.map((row) => Math.max(row, 0)),
  );
  let validity: Validity = taken.validity?.slice() ?? null;
  for (let i = 0; i < rows.length; i++)
    if (rows[i] < 0) validity = withNull(validity, i, rows.length);
  return { ...taken, validity };
}
