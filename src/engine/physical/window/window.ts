import type { Batch } from '../../columns/column.ts';
import { rowRange } from '../../columns/take.ts';
import type { WindowExpr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import type { Layout } from '../../expressions/frame.ts';
import { aggregateFrames } from './aggregate-frames.ts';
import { framesOf } from './frames.ts';
import { Ordering } from './ordering.ts';
import { nthValues } from './other-rows.ts';
import { byPlace } from './ranks.ts';
import { computed } from './results.ts';
import type { WindowResults } from './results.ts';

/** About the most that the arrays of one piece take. */
const PIECE_BYTES = 32 * 2 ** 20;

export interface WindowArgs extends Layout {
  /** Windows with the same keys and order. */
  readonly calls: readonly WindowExpr[];
  /** The id of the field that each window makes. */
  readonly results: readonly number[];
  /** The ids of the fields to give. */
  readonly output: readonly number[];
}

function resultsOf({ function: call, frame }: WindowExpr, ordering: Ordering): WindowResults {
  if (call.kind === 'aggregate') return aggregateFrames(call, framesOf(frame, ordering), ordering);
  if (call.name !== 'nth_value') return computed(byPlace(call, ordering));
  return computed(nthValues(call, framesOf(frame, ordering), ordering));
}

/** Values of a fixed size take no more than the rows that are in memory already, and so cut nothing. */
function pieceEnd(results: Iterable<WindowResults>, first: number, length: number): number {
  const measures = [...results].flatMap(({ bytesAt }) => bytesAt ?? []);
  if (measures.length === 0) return length;
  let end = first;
  for (let bytes = 0; end < length && bytes < PIECE_BYTES; end++) {
    for (const bytesAt of measures) bytes += bytesAt(end);
  }
  return end;
}

/** Sorts rows that hold whole groups of the keys, and gives them with their windows in one or more pieces. */
export function* windowBatches(batch: Batch, args: WindowArgs): Generator<Batch> {
  const ordering = new Ordering(Frame.of(batch, args), args.calls[0]);
  const results = new Map<number, WindowResults>();
  args.results.forEach((id, i) => {
    if (args.output.includes(id)) results.set(id, resultsOf(args.calls[i], ordering));
  });
  let first = 0;
  do {
    const end = pieceEnd(results.values(), first, batch.length);
    const rows = ordering.rows.subset(rowRange(first, end));
    const columns = args.output.map((id) => results.get(id)?.slice(first, end) ?? rows.column(id));
    yield { length: end - first, columns };
    first = end;
  } while (first < batch.length);
}
