import { isPositional } from '../../../expressions/definitions.ts';
import { refTo, sameExpr } from '../../../expressions/expr.ts';
import type { AggregateExpr } from '../../../expressions/expr.ts';
import { exprsOf } from '../../plan.ts';
import type { Aggregate, Plan } from '../../plan.ts';
import { combined, finished, grouped, isCombinable } from './split-aggregate.ts';

/**
 * A count of distinct values groups by those values first. Otherwise all the values of a group
 * would have to meet in one task.
 */
export function splitDistinctCount(plan: Aggregate): Plan | undefined {
  const { input, keys, aggregates } = plan;
  const count = aggregates.find(({ name, distinct }) => name === 'count' && distinct);
  if (!count || exprsOf(plan).some(isPositional)) return undefined;
  const others = aggregates.filter((aggregate) => !sameExpr(aggregate, count));
  if (!others.every(isCombinable)) return undefined;
  const first = grouped(input, [...keys, ...count.args], others);
  const refs = first.output.map(refTo);
  const values = refs.slice(keys.length, first.keys.length);
  const lastOf = (aggregate: AggregateExpr): AggregateExpr =>
    others.includes(aggregate)
      ? combined(aggregate, refs[first.keys.length + others.indexOf(aggregate)])
      : { ...count, distinct: false, args: values };
  return finished(grouped(first, refs.slice(0, keys.length), aggregates.map(lastOf)), plan);
}
