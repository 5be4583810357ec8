import type { Direction } from '../compute/sort-rows.ts';
import { isNumeric } from '../types/data-type.ts';
import { ArgumentError } from './coerce.ts';
import { isAggregate, roleOf } from './definitions.ts';
import { replaceExpr } from './expr.ts';
import type { Call, Expr } from './expr.ts';

/** The rows that an aggregate sees, from the current one. Either end may be infinite. */
export interface WindowFrame {
  readonly unit: 'rows' | 'range';
  readonly start: number;
  readonly end: number;
}

/** The `data` of a call of `over`, whose arguments are the function's, then the keys, then the order. */
export interface WindowCall {
  /** Without its arguments. */
  readonly call: Call;
  readonly arity: number;
  readonly directions: readonly Direction[];
  readonly frame: WindowFrame;
}

export interface WindowParts {
  readonly keys: readonly Expr[];
  readonly order: readonly Expr[];
  readonly directions: readonly Direction[];
  readonly frame?: WindowFrame;
}

function checkFrame({ unit, start, end }: WindowFrame, order: readonly Expr[]): void {
  if (!(start <= end) || start === Infinity || end === -Infinity)
    throw new ArgumentError('its frame ends before it starts. Swap the bounds.');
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
  const windowed = replaceExpr(expr, (part) => {
    if (part.kind !== 'call' || !(isAggregate(part) || roleOf(part) === 'window')) return undefined;
    if (part.name === 'distinct')
      throw new ArgumentError('a window takes no DISTINCT. Use size(collect_set(…)) to count.');
    if (!isAggregate(part) && order.length === 0)
      throw new ArgumentError('its window needs an order. Add orderBy.');
    const data: WindowCall = {
      call: { ...part, args: [] },
      arity: part.args.length,
      directions,
      frame,
    };
    return { ...part, name: 'over', args: [...part.args, ...keys, ...order], data };
  });
  if (windowed === expr)
    throw new ArgumentError(
      'only an aggregate, or a function such as rank or lag, takes a window.',
    );
  return windowed;
}

/** Keeps each window of an expression from reaching across rows that differ in `keys`. */
export function partitionedBy(expr: Expr, keys: readonly Expr[]): Expr {
  return replaceExpr(expr, (part) => {
    if (part.kind !== 'call' || roleOf(part) !== 'windowed') return undefined;
    const { inputs, keys: own, order } = partsOf(part);
    return { ...part, args: [...inputs, ...keys, ...own, ...order] };
  });
}

export function partsOf({ args, data }: Call): WindowParts & { readonly inputs: readonly Expr[] } {
  const { arity, directions, frame } = data as WindowCall;
  const orderAt = args.length - directions.length;
  return {
    inputs: args.slice(0, arity),
    keys: args.slice(arity, orderAt),
    order: args.slice(orderAt),
    directions,
    frame,
  };
}
