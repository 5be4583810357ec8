import { internalError } from '../../../common/errors.ts';
import { definitionOf } from '../../expressions/definitions.ts';
import type { Aggregator } from '../../expressions/definitions.ts';
import type { AggregateExpr } from '../../expressions/expr.ts';
import { aggregateWhole, gathering } from './grouped.ts';

/** What computes an aggregate. With DISTINCT, a group's state is its different values. */
export function aggregatorOf({ name, distinct }: AggregateExpr): Aggregator {
  const { aggregate } = definitionOf(name);
  if (!aggregate) throw internalError(`${name} is not an aggregate`);
  if (!distinct) return aggregate;
  return gathering((inputs, groups, call) => aggregateWhole(aggregate, inputs, groups, call), {
    distinct: true,
  });
}
