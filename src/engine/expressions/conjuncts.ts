import type { Expr } from './expr.ts';
import { makeCall } from './make-call.ts';

/** The parts of a condition that AND joins. */
export function conjuncts(condition: Expr): Expr[] {
  return condition.kind === 'call' && condition.name === 'and'
    ? condition.args.flatMap(conjuncts)
    : [condition];
}

export function conjunction(parts: readonly Expr[]): Expr | undefined {
  return parts.length > 1 ? makeCall('and', parts) : parts[0];
}
