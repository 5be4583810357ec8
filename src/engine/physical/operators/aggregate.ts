import type { Batch, ColumnData } from '../../columns/column.ts';
import { take } from '../../columns/take.ts';
import { groupRows } from '../../compute/group-rows.ts';
import type { Groups } from '../../compute/group-rows.ts';
import type { Frame } from '../../expressions/frame.ts';
import { aggregatorOf } from '../../functions/aggregates/aggregator.ts';
import type { AggregateOperator, DistinctOperator } from './operator.ts';
import { fold, frameLike, wholeFrame } from './pieces.ts';
import type { Pieces } from './pieces.ts';
import { piecesFor } from './row-wise.ts';

/** A row for each group, with its keys and what `statesOf` makes. */
function grouped(
  keys: readonly ColumnData[],
  length: number,
  statesOf: (groups: Groups) => ColumnData[],
): Batch {
  const groups = groupRows(keys, length);
  const firstKeys = groups.count === length ? keys : keys.map((key) => take(key, groups.firstRows));
  return { length: groups.count, columns: [...firstKeys, ...statesOf(groups)] };
}

function partialStates(rows: Frame, { keys, aggregates, output }: AggregateOperator): Frame {
  const states = grouped(rows.evaluateAll(keys), rows.length, (groups) =>
    aggregates.map((aggregate) =>
      aggregatorOf(aggregate).partial(rows.evaluateAll(aggregate.args), groups, {
        ...aggregate,
        ansi: rows.ansi,
      }),
    ),
  );
  return frameLike(rows, states, output);
}

function combinedStates(states: Frame, { keys, aggregates, output }: AggregateOperator): Frame {
  const { columns, length } = states.batch(output);
  const combined = grouped(columns.slice(0, keys.length), length, (groups) =>
    aggregates.map((aggregate, i) =>
      aggregatorOf(aggregate).combine(columns[keys.length + i], groups, {
        ...aggregate,
        ansi: states.ansi,
      }),
    ),
  );
  return frameLike(states, combined, output);
}

function results(states: Frame, { keys, aggregates, output }: AggregateOperator): Frame {
  const { columns, length } = states.batch(output);
  const values = aggregates.map((aggregate, i) =>
    aggregatorOf(aggregate).finish(columns[keys.length + i], { ...aggregate, ansi: states.ansi }),
  );
  return frameLike(
    states,
    { length, columns: [...columns.slice(0, keys.length), ...values] },
    output,
  );
}

/** One state for each group of a partition's rows. Only the states are held, never all the rows. */
function statesOfRows(pieces: Pieces, operator: AggregateOperator): Frame {
  const { keys, aggregates, input, output } = operator;
  let count = 0;
  function* partials(): Generator<Frame> {
    for (const piece of piecesFor([...keys, ...aggregates], pieces, input)) {
      count++;
      yield partialStates(piece, operator);
    }
  }
  const combine = (states: Frame): Frame => combinedStates(states, operator);
  const states = fold(partials(), output, combine);
  return count > 1 ? combine(states) : states;
}

export function* aggregate(pieces: Pieces, operator: AggregateOperator): Generator<Frame> {
  const states =
    operator.mode === 'final'
      ? combinedStates(wholeFrame(pieces, operator.output), operator)
      : statesOfRows(pieces, operator);
  yield operator.mode === 'partial' ? states : results(states, operator);
}

export function* distinct(pieces: Pieces, { keys, output }: DistinctOperator): Generator<Frame> {
  const firstRows = (frame: Frame): Frame => {
    const groups = groupRows(frame.evaluateAll(keys), frame.length);
    return frame.subset(groups.firstRows.subarray(0, frame.length));
  };
  yield firstRows(fold(pieces, output, firstRows));
}
