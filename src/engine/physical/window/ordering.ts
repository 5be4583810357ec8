import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NumberColumn } from '../../columns/column.ts';
import { longsToNumbers } from '../../columns/longs.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { equalityWords, withNullWord } from '../../compute/order-words.ts';
import { ASCENDING, sortRows } from '../../compute/sort-rows.ts';
import type { WindowExpr } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { castColumn } from '../../functions/cast.ts';
import { isNumeric } from '../../types/data-type.ts';

/** For each row, some rows: those from its start up to its end. */
export interface Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** For rows in sorted order: the run of rows with the same keys as each. */
function runsOf(keys: readonly ColumnData[], length: number): Spans {
  const starts = zeros(Int32Array, length);
  const ends = unfilled(Int32Array, length);
  for (const key of keys) {
    for (const word of withNullWord(equalityWords(key), key))
      for (let row = 1; row < length; row++) starts[row] |= -Number(word[row] !== word[row - 1]);
  }
  for (let row = 1, start = 0; row < length; row++)
    starts[row] = start += (row - start) & starts[row];
  for (let row = length - 1, end = length; row >= 0; row--) {
    ends[row] = end;
    end += (row - end) & -Number(starts[row] === row);
  }
  return { starts, ends };
}

/** Rows in a window's order. */
/** Dates, timestamps and intervals stay in their own units. */
function asNumbers(column: ColumnData): NumberColumn {
  if (isNumeric(column.type)) return castColumn(column, 'double', false) as NumberColumn;
  if (column.layout !== 'long') return column as NumberColumn;
  return numberColumn('double', longsToNumbers(column.values), column.validity);
}

export class Ordering {
  readonly rows: Frame;
  /** The rows that have the same keys as each. */
  readonly partitions: Spans;
  readonly #window: WindowExpr;
  readonly #keys: readonly ColumnData[];
  #peers: Spans | undefined;

  constructor(unsorted: Frame, window: WindowExpr) {
    const { keys, order, directions } = window;
    const sorted = sortRows(
      unsorted.evaluateAll([...keys, ...order]),
      [...keys.map(() => ASCENDING), ...directions],
      unsorted.length,
    );
    this.rows = unsorted.take(sorted);
    this.#window = window;
    this.#keys = this.rows.evaluateAll(keys);
    this.partitions = runsOf(this.#keys, unsorted.length);
  }

  /** The rows that tie with each. */
  get peers(): Spans {
    const { rows } = this;
    this.#peers ??= runsOf([...this.#keys, ...rows.evaluateAll(this.#window.order)], rows.length);
    return this.#peers;
  }

  /** The one column that is ordered by, as numbers, and -1 if it descends. */
  measure(): { values: NumberColumn; sign: number } {
    const { order, directions } = this.#window;
    const column = this.rows.evaluate(order[0]);
    return { values: asNumbers(column), sign: directions[0].descending ? -1 : 1 };
  }
}
