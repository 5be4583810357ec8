// The functions that give a value from another row of the window.
import type { ColumnData } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { unfilled } from '../../columns/scratch.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { take } from '../../columns/take.ts';
import { isValid } from '../../columns/validity.ts';
import { rowsPresent } from '../../compute/select.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call } from '../../expressions/expr.ts';
import { IGNORE_NULLS } from '../../expressions/syntax.ts';
import { constantOf } from '../../functions/define.ts';
import type { Ordering, Spans } from './ordering.ts';

/** Gives the row that is so many rows on from another, or else a number outside the table. */
type Stepper = (row: number, steps: number) => number;

const everyRow: Stepper = (row, steps) => row + steps;

/** Counts only the rows that have a value. It may start from the row before the first. */
function rowsWithValues({ validity, length }: ColumnData): Stepper {
  if (validity === null) return everyRow;
  const present = rowsPresent(validity, length, true);
  const before = unfilled(Int32Array, length + 1);
  before[0] = 0;
  for (let row = 0; row < length; row++)
    before[row + 1] = before[row] + Number(isValid(validity, row));
  return (row, steps) => {
    if (steps === 0) return row;
    return present[steps > 0 ? before[row + 1] + steps - 1 : before[row] + steps] ?? -1;
  };
}

/** `lag` or `lead`. */
export function shifted({ name, args, data }: Call, { rows, partitions }: Ordering): ColumnData {
  const [value, offset, fallback = literal(null, value.type)] = args;
  const by = (name === 'lag' ? -1 : 1) * constantOf<number>(offset, 'offset');
  const columns = rows.evaluateAll([value, fallback]);
  const step = data === IGNORE_NULLS ? rowsWithValues(columns[0]) : everyRow;
  const { starts, ends } = partitions;
  const sources = unfilled(Int32Array, rows.length);
  for (let row = 0; row < sources.length; row++) {
    const other = step(row, by);
    sources[row] = other >= starts[row] && other < ends[row] ? other : rows.length + row;
  }
  return take(concat(columns), sources);
}

export function nthValues({ args }: Call, { starts, ends }: Spans, { rows }: Ordering): ColumnData {
  const values = rows.evaluate(args[0]);
  const place = constantOf<number>(args[1], 'offset');
  const step =
    args.length > 2 && constantOf(args[2], 'ignoreNulls') ? rowsWithValues(values) : everyRow;
  const sources = unfilled(Int32Array, rows.length);
  for (let row = 0; row < sources.length; row++) {
    const other = step(starts[row] - 1, place);
    sources[row] = other < ends[row] ? other : -1;
  }
  return takeOrNull(values, sources);
}
