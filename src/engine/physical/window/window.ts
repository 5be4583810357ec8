import { allocate, numberColumn } from '../../columns/column.ts';
import type { Batch, ColumnData, NumberColumn } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { unfilled } from '../../columns/scratch.ts';
import { rowRange, take } from '../../columns/take.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call, Expr, WindowExpr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import type { Layout } from '../../expressions/frame.ts';
import { aggregatorOf } from '../../functions/aggregates/aggregator.ts';
import { castColumn } from '../../functions/cast.ts';
import { constantOf } from '../../functions/define.ts';
import { aggregateFrames } from './aggregate-frames.ts';
import { ASCENDING, sortRows } from '../../compute/sort-rows.ts';
import { framesOf, runsOf } from './frames.ts';
import type { Ordering, Spans } from './frames.ts';

/** Each takes a row's position in its partition, that partition's size, and where its peers start and end. */
type Ranker = (position: number, size: number, first: number, end: number, n: number) => number;

const RANKERS: Readonly<Record<string, Ranker>> = {
  rank: (_, __, first) => first + 1,
  percent_rank: (_, size, first) => (size > 1 ? first / (size - 1) : 0),
  cume_dist: (_, size, __, end) => end / size,
  ntile(position, size, _, __, n) {
    const [small, larger] = [Math.floor(size / n), size % n];
    const inLarger = larger * (small + 1);
    return (
      1 +
      (position < inLarger
        ? Math.floor(position / (small + 1))
        : larger + Math.floor((position - inLarger) / small))
    );
  },
};

function ranks({ name, type }: Call, n: number, ordering: Ordering): ColumnData {
  const { starts, ends } = ordering.partitions;
  if (name === 'row_number') {
    const places = unfilled(Int32Array, starts.length);
    for (let row = 0; row < places.length; row++) places[row] = row - starts[row] + 1;
    return numberColumn('integer', places);
  }
  const [values, rank, { peers }] = [
    allocate(type as 'double', starts.length),
    RANKERS[name],
    ordering,
  ];
  for (let row = 0; row < values.length; row++) {
    const start = starts[row];
    if (rank)
      values[row] = rank(
        row - start,
        ends[row] - start,
        peers.starts[row] - start,
        peers.ends[row] - start,
        n,
      );
    else values[row] = row === start ? 1 : values[row - 1] + Number(peers.starts[row] === row);
  }
  return numberColumn(type as 'double', values);
}

function shifted(
  [value, , fallback = literal(null, value.type)]: readonly Expr[],
  by: number,
  frame: Frame,
  { partitions }: Ordering,
): ColumnData {
  const isInside = (row: number): boolean =>
    row + by >= partitions.starts[row] && row + by < partitions.ends[row];
  const sources = rowRange(0, frame.length).map((row) =>
    isInside(row) ? row + by : frame.length + row,
  );
  return take(concat(frame.evaluateAll([value, fallback])), sources);
}

function computeWindow(
  { function: call, frame: bounds }: WindowExpr,
  frame: Frame,
  ordering: Ordering,
): ColumnData {
  const inputs = call.args;
  if (call.kind === 'aggregate') {
    const whole = { ...call, ansi: frame.ansi };
    return aggregateFrames(
      aggregatorOf(call),
      frame.evaluateAll(inputs),
      framesOf(bounds, ordering),
      ordering.partitions,
      whole,
    );
  }
  if (inputs.length > 1)
    return shifted(
      inputs,
      (call.name === 'lag' ? -1 : 1) * constantOf<number>(inputs[1], 'offset'),
      frame,
      ordering,
    );
  return ranks(call, inputs.length && constantOf<number>(inputs[0], 'n'), ordering);
}

export interface WindowArgs extends Layout {
  /** Windows with the same keys and order. */
  readonly calls: readonly WindowExpr[];
  /** The id of the field that each window makes. */
  readonly results: readonly number[];
  /** The ids of the fields to give. */
  readonly output: readonly number[];
}

/** Sorts rows that hold whole groups of the keys, and gives them with their windows in one or more pieces. */
export function* windowBatches(batch: Batch, args: WindowArgs): Generator<Batch> {
  const { keys, order, directions } = args.calls[0];
  const unsorted = Frame.of(batch, args);
  const { length } = batch;
  const frame = unsorted.take(
    sortRows(
      unsorted.evaluateAll([...keys, ...order]),
      [...keys.map(() => ASCENDING), ...directions],
      length,
    ),
  );
  const keyColumns = frame.evaluateAll(keys);
  let peers: Spans | undefined;
  const ordering: Ordering = {
    partitions: runsOf(keyColumns, length),
    get peers() {
      return (peers ??= runsOf([...keyColumns, ...frame.evaluateAll(order)], length));
    },
    measure: () => ({
      values: (order[0].type === 'date'
        ? frame.evaluate(order[0])
        : castColumn(frame.evaluate(order[0]), 'double', false)) as NumberColumn,
      sign: directions[0].descending ? -1 : 1,
    }),
  };
  const columns = args.output.map((id) => {
    const index = args.results.indexOf(id);
    return index < 0 ? frame.column(id) : computeWindow(args.calls[index], frame, ordering);
  });
  yield { length, columns };
}
