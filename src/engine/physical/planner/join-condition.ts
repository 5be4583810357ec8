import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { fieldIds, readsOnly } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import type { Join } from '../../logical/plan.ts';

export interface JoinCondition {
  /** The left side's keys, and the right's. */
  readonly keys: readonly (readonly Expr[])[];
  /** For each pair of keys, whether null equals null. */
  readonly nullSafe: readonly boolean[];
  readonly rest: Expr | undefined;
}

/** Parts a condition into equalities between the sides, and the rest. */
export function splitCondition({ inputs: [left, right], condition }: Join): JoinCondition {
  const keys: Expr[][] = [[], []];
  const nullSafe: boolean[] = [];
  const rest: Expr[] = [];
  for (const part of condition ? conjuncts(condition) : []) {
    const isEquality =
      part.kind === 'call' && (part.name === '=' || part.name === '<=>') && !isPositional(part);
    const orders =
      isEquality && part.args.every((arg) => fieldIds([arg]).length > 0)
        ? [part.args, part.args.toReversed()]
        : [];
    const sides = orders.find(([a, b]) => readsOnly(a, left.output) && readsOnly(b, right.output));
    if (!sides) {
      rest.push(part);
      continue;
    }
    sides.forEach((key, side) => keys[side].push(key));
    nullSafe.push(isEquality && part.name === '<=>');
  }
  return { keys, nullSafe, rest: conjunction(rest) };
}
