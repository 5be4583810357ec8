import { numberColumn } from '../../columns/column.ts';
import type { ListColumn, StructColumn } from '../../columns/column.ts';
import { spansOf } from '../../columns/lists.ts';
import { unfilled } from '../../columns/scratch.ts';
import { memberColumns } from '../../columns/structs.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { isValid } from '../../columns/validity.ts';
import type { Frame } from '../../expressions/frame.ts';
import { givesPositions, isOuter, spreadsItems } from '../../expressions/generators.ts';
import type { ExplodeOperator } from './operator.ts';
import { pieceRows } from './pieces.ts';
import type { Pieces } from './pieces.ts';
import { piecesFor } from './row-wise.ts';

/** For each row to give: the row that it repeats, and its item's place in that row's array, or -1. */
interface Items {
  readonly rows: Int32Array;
  readonly positions: Int32Array;
}

/** With `least` 1, a row with no items is given once. */
function* itemsIn(sizes: Int32Array, least: number, most: number): Generator<Items> {
  let left = sizes.reduce((sum, size) => sum + Math.max(size, least), 0);
  let row = 0;
  let position = 0;
  do {
    const rows = unfilled(Int32Array, Math.min(left, most));
    const positions = unfilled(Int32Array, rows.length);
    for (let at = 0; at < rows.length; at++, position++) {
      for (; position >= Math.max(sizes[row], least); position = 0) row++;
      rows[at] = row;
      positions[at] = position < sizes[row] ? position : -1;
    }
    left -= rows.length;
    yield { rows, positions };
  } while (left > 0);
}

export function* explode(
  pieces: Pieces,
  { generator, results, input }: ExplodeOperator,
): Generator<Frame> {
  const least = isOuter(generator) ? 1 : 0;
  const firstItem = givesPositions(generator) ? 1 : 0;
  for (const piece of piecesFor(generator.args, pieces, input)) {
    const lists = piece.evaluate(generator.args[0]) as ListColumn;
    const { starts, ends, elements } = spansOf(lists);
    const itemColumns = spreadsItems(generator)
      ? memberColumns(elements as StructColumn)
      : [elements];
    const sizes = starts.map((start, row) =>
      isValid(lists.validity, row) ? ends[row] - start : 0,
    );
    const most = pieceRows(piece, [elements, ...input.map((id) => piece.view(id).column)]);
    for (const { rows, positions } of itemsIn(sizes, least, most)) {
      yield piece.take(rows).with(results, (id) => {
        const isItem = results.indexOf(id) >= firstItem;
        const sources = unfilled(Int32Array, rows.length);
        for (let at = 0; at < sources.length; at++)
          sources[at] = positions[at] < 0 ? -1 : isItem ? starts[rows[at]] + positions[at] : at;
        const column = isItem
          ? itemColumns[results.indexOf(id) - firstItem]
          : numberColumn('integer', positions);
        return { column: takeOrNull(column, sources), rows: null };
      });
    }
  }
}
