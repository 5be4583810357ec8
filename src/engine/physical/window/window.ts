import { allocate, numberColumn } from '../../columns/column.ts';
import type { Batch, ColumnData, NumberColumn } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { unfilled } from '../../columns/scratch.ts';
import { rowRange, take } from '../../columns/take.ts';
import type { Dataset } from '../../runtime/dataset.ts';
import { defineStep } from '../../runtime/step.ts';
import { definitionOf } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import { partsOf } from '../../expressions/window.ts';
import type { WindowCall } from '../../expressions/window.ts';
import { castColumn } from '../../functions/cast.ts';
import { constantOf } from '../../functions/define.ts';
import { aggregateFrames } from './aggregate-frames.ts';
import { ASCENDING, sortRows } from '../../compute/sort-rows.ts';
import { framesOf, runsOf } from './frames.ts';
import type { Ordering, Spans } from './frames.ts';
import { idsOf } from '../../logical/plan.ts';
import type { Windowed } from '../../logical/plan.ts';
import { exchangeBy } from '../exchange.ts';
import type { Planner } from '../planner.ts';
import type { Picking } from '../row-steps.ts';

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

function computeWindow(over: Call, frame: Frame, ordering: Ordering): ColumnData {
  const { call, frame: bounds } = over.data as WindowCall;
  const { inputs } = partsOf(over);
  const { aggregate } = definitionOf(call.name);
  if (aggregate) {
    const whole = { ...call, args: inputs, ansi: frame.ansi };
    return aggregateFrames(
      aggregate,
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

export const computeWindows = defineStep(
  'window',
  (batch: Batch, args: Picking & { calls: readonly Call[]; results: readonly number[] }): Batch => {
    const { keys, order, directions } = partsOf(args.calls[0]);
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
    const call = (id: number): Call | undefined => args.calls[args.results.indexOf(id)];
    return {
      length,
      columns: args.output.map((id) =>
        call(id) ? computeWindow(call(id) as Call, frame, ordering) : frame.column(id),
      ),
    };
  },
);

export async function executeWindow(
  planner: Planner,
  { input, calls, results, output }: Windowed,
): Promise<Dataset<Batch>> {
  const placed = await exchangeBy(planner, input, partsOf(calls[0]).keys);
  return placed.map(computeWindows, {
    ...planner.layout(input),
    calls,
    results: idsOf(results),
    output: idsOf(output),
  });
}
