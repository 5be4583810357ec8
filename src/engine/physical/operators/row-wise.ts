import { concatBatches } from '../../columns/concat.ts';
import { rowRange, rowsWhere } from '../../columns/take.ts';
import { poissonSample } from '../../compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../../compute/random/xorshift.ts';
import { isPositional } from '../../expressions/definitions.ts';
import type { Expr } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { selectRows } from '../../expressions/select-rows.ts';
import type {
  ExpandOperator,
  FilterOperator,
  ProjectOperator,
  SampleOperator,
  SliceOperator,
} from './operator.ts';
import { frameLike, wholeFrame } from './pieces.ts';
import type { Pieces } from './pieces.ts';

/** Random numbers and row ids count from the start of a partition, so they need it in one piece. */
export function piecesFor(exprs: readonly Expr[], pieces: Pieces, ids: readonly number[]): Pieces {
  return exprs.some(isPositional) ? [wholeFrame(pieces, ids)] : pieces;
}

export function* filter(pieces: Pieces, { condition, input }: FilterOperator): Generator<Frame> {
  for (const piece of piecesFor([condition], pieces, input))
    yield piece.subset(selectRows(piece, condition));
}

export function* project(
  pieces: Pieces,
  { exprs, input, output }: ProjectOperator,
): Generator<Frame> {
  for (const piece of piecesFor(exprs, pieces, input)) yield piece.project(output, exprs);
}

export function* expand(
  pieces: Pieces,
  { rows, keepsOrder, output }: ExpandOperator,
): Generator<Frame> {
  for (const piece of pieces) {
    if (!keepsOrder) {
      for (const row of rows) yield piece.project(output, row);
      continue;
    }
    const { length } = piece;
    const all = concatBatches(rows.map((row) => ({ length, columns: piece.evaluateAll(row) })));
    const copies = rows.length;
    const order = rowRange(0, all.length).map(
      (i) => (i % copies) * length + Math.floor(i / copies),
    );
    yield frameLike(piece, all, output).take(order);
  }
}

export function* sample(
  pieces: Pieces,
  { low, high, seed, withReplacement, input }: SampleOperator,
  partition: number,
): Generator<Frame> {
  if (withReplacement) {
    const whole = wholeFrame(pieces, input);
    yield whole.take(poissonSample(whole.length, high, seed, partition));
    return;
  }
  const random = new XorShiftRandom(seed + BigInt(partition));
  const isDrawn = (): boolean => {
    const draw = random.nextDouble();
    return draw >= low && draw < high;
  };
  for (const piece of pieces) yield piece.subset(rowsWhere(piece.length, isDrawn));
}

export function* slice(pieces: Pieces, { start, end }: SliceOperator): Generator<Frame> {
  let before = 0;
  for (const piece of pieces) {
    const from = Math.max(start - before, 0);
    const to = Math.min(end - before, piece.length);
    yield from === 0 && to === piece.length ? piece : piece.take(rowRange(from, to));
    before += piece.length;
    if (before >= end) return;
  }
}
