import { isIdentity } from '../../columns/take.ts';
import { topRowsAsSpark } from '../../compute/select-top.ts';
import { topRows } from '../../compute/top-rows.ts';
import type { Frame } from '../../expressions/frame.ts';
import { SMALL_ROWS } from '../../logical/optimizer/optimize.ts';
import { windowBatches } from '../window/window.ts';
import type { SortOperator, WindowOperator } from './operator.ts';
import { fold, frameLike, wholeFrame } from './pieces.ts';
import type { Pieces } from './pieces.ts';

export function* sort(
  pieces: Pieces,
  { keys, directions, limit, breaksTiesAsSpark, input }: SortOperator,
): Generator<Frame> {
  const sorted = (frame: Frame): Frame => {
    const top = breaksTiesAsSpark && frame.length <= SMALL_ROWS ? topRowsAsSpark : topRows;
    const order = top(frame.evaluateAll(keys), directions, frame.length, limit ?? frame.length);
    const isUnchanged = order.length === frame.length && isIdentity(order);
    return isUnchanged ? frame : frame.take(order);
  };
  yield sorted(limit === undefined ? wholeFrame(pieces, input) : fold(pieces, input, sorted));
}

export function* window(
  pieces: Pieces,
  { calls, results, input, output }: WindowOperator,
): Generator<Frame> {
  const whole = wholeFrame(pieces, input);
  const args = { ids: input, ansi: whole.ansi, calls, results, output };
  for (const batch of windowBatches(whole.batch(input), args))
    yield frameLike(whole, batch, output);
}
