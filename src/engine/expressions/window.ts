import type { Direction } from '../compute/sort-rows.ts';
import { isNumeric, isTemporal } from '../types/data-type.ts';
import { isDayTime, isYearMonth } from '../types/values/interval.ts';
import { allOrdered, ArgumentError } from './coerce.ts';
import { roleOf } from './definitions.ts';
import { replaceExpr } from './expr.ts';
import type { Expr, WindowFrame } from './expr.ts';

interface WindowParts {
  readonly keys: readonly Expr[];
  readonly order: readonly Expr[];
  readonly directions: readonly Direction[];
  readonly frame?: WindowFrame;
}

function checkFrame({ unit, start, end, counts }: WindowFrame, order: readonly Expr[]): void {
  if (!(start <= end) || start === Infinity || end === -Infinity)
    throw new ArgumentError('its frame ends before it starts. Swap the bounds.');
  if (counts) {
    const [{ type = 'void' } = {}] = order;
    const isOfKind = counts === 'months' ? isYearMonth : isDayTime;
    if (order.length === 1 && (isTemporal(type) || isOfKind(type))) return;
    throw new ArgumentError('a frame of intervals needs one date or timestamp column to order by.');
  }
  const hasOffset = [start, end].some((bound) => Number.isFinite(bound) && bound !== 0);
  if (
    unit === 'range' &&
    hasOffset &&
    !(order.length === 1 && (isNumeric(order[0].type) || order[0].type === 'date'))
  ) {
    throw new ArgumentError(
      'a range frame with an offset needs one number or date column to order by.',
    );
  }
}

/** Puts each aggregate or ranking function of an expression over a window. */
export function overWindow(
  expr: Expr,
  { keys, order, directions, frame: given }: WindowParts,
): Expr {
  const frame = given ?? { unit: 'range', start: -Infinity, end: order.length > 0 ? 0 : Infinity };
  checkFrame(frame, order);
  allOrdered([...keys, ...order]);
  const windowed = replaceExpr(expr, (part) => {
    const isRanking = part.kind === 'call' && roleOf(part) === 'window';
    if (part.kind !== 'aggregate' && !isRanking) return part.kind === 'window' ? part : undefined;
    if (part.kind === 'aggregate' && part.distinct)
      throw new ArgumentError('a window takes no DISTINCT. Use size(collect_set(…)) to count.');
    if (isRanking && order.length === 0)
      throw new ArgumentError('its window needs an order. Add orderBy.');
    const { type, nullable, parts } = part;
    return {
      kind: 'window',
      function: part,
      keys,
      order,
      directions,
      frame,
      type,
      nullable,
      parts,
    };
  });
  if (windowed === expr)
    throw new ArgumentError(
      'only an aggregate, or a function such as rank or lag, takes a window.',
    );
  return windowed;
}

/** Keeps each window of an expression from reaching across rows that differ in `keys`. */
export function partitionedBy(expr: Expr, keys: readonly Expr[]): Expr {
  return replaceExpr(expr, (part) =>
    part.kind === 'window' ? { ...part, keys: [...keys, ...part.keys] } : undefined,
  );
}
