// Subqueries that stand for one value.
import { conjunction } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { literal, newField, refTo, substitute } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { exprsOf } from '../plan.ts';
import type { Aggregate, Plan } from '../plan.ts';
import { aggregateNamed, orValueOfNoRows } from '../verbs/aggregate.ts';
import { joinPlans } from '../verbs/join.ts';
import { Correlation } from './correlation.ts';
import type { Subplan, Unnested } from './correlation.ts';
import { correlatedNodes, groupByKeys, projectUnnested, unnest } from './unnest.ts';

/** The outer rows with a subquery joined to them, and its result as it reads there. */
export interface Attached {
  readonly plan: Plan;
  readonly result: Expr;
}

/** An aggregate with no GROUP BY, and what is made of its one row. */
interface Summary {
  readonly aggregate: Aggregate;
  readonly values: readonly Expr[];
  /** There is no row unless these hold. */
  readonly having: readonly Expr[];
}

/** A summary as it reads on the outer rows, to which its groups are joined. */
interface AttachedSummary extends Omit<Summary, 'aggregate'> {
  readonly plan: Plan;
}

/** Makes the given fields and the conditions ready for a join with the outer rows. */
export function besideOuterRows(
  unnested: Unnested,
  fields: Plan['output'],
  correlation: Correlation,
): Unnested {
  const copies = fields.map((field) => ({
    expr: refTo(field),
    field: { ...newField(field.name, field), hidden: true },
  }));
  const { plan, conditions } = projectUnnested(unnested, copies);
  return { plan, conditions: conditions.map((part) => correlation.withArguments(part)) };
}

function hasAtMostOneRow(root: Plan): boolean {
  let plan = root;
  for (;;) {
    if (plan.kind === 'aggregate' && plan.keys.length === 0) return true;
    if (plan.kind === 'limit' && plan.count <= 1) return true;
    if (!('input' in plan) || ['generate', 'expand', 'sample'].includes(plan.kind)) return false;
    plan = plan.input;
  }
}

function asSummary(plan: Plan, correlated: ReadonlySet<Plan>): Summary | undefined {
  if (plan.kind === 'aggregate' && plan.keys.length === 0)
    return { aggregate: plan, values: plan.output.map(refTo), having: [] };
  if (!correlated.has(plan) || !('input' in plan) || exprsOf(plan).some(isPositional))
    return undefined;
  const below = asSummary(plan.input, correlated);
  if (!below) return undefined;
  const inline = (expr: Expr): Expr => substitute(expr, plan.input.output, below.values);
  const values = plan.output.map((field) => inline(refTo(field)));
  switch (plan.kind) {
    case 'project':
      return { ...below, values: plan.exprs.map(inline) };
    case 'filter':
      return { ...below, values, having: [...below.having, inline(plan.condition)] };
    case 'sort':
    case 'distinct':
      return { ...below, values };
    case 'limit':
      return plan.offset === 0 && plan.count > 0 ? { ...below, values } : undefined;
    default:
      return undefined;
  }
}

/**
 * Joins a correlated aggregate with no GROUP BY. All above the aggregate is computed after the join,
 * where an outer row with no group gets the aggregates of no rows. Other subqueries give `undefined`.
 */
export function attachSummary(rows: Plan, subplan: Subplan): AttachedSummary | undefined {
  const correlation = new Correlation(rows, subplan);
  const correlated = correlatedNodes(subplan.plan, correlation);
  const summary = correlated.size > 0 ? asSummary(subplan.plan, correlated) : undefined;
  if (!summary) return undefined;
  const { aggregate, values, having } = summary;
  const groups = groupByKeys(aggregate, unnest(aggregate.input, correlation), correlation);
  const { plan, conditions } = besideOuterRows(groups, aggregate.output, correlation);
  const results = plan.output.slice(0, aggregate.output.length).map(orValueOfNoRows);
  const afterJoin = (expr: Expr): Expr =>
    correlation.withArguments(substitute(expr, aggregate.output, results));
  return {
    plan: joinPlans(rows, plan, 'left', conjunction(conditions)),
    values: values.map(afterJoin),
    having: having.map(afterJoin),
  };
}

/** The subquery that gives one aggregate of all the rows of another. */
export function summarized(subplan: Subplan, expr: Expr): Subplan {
  const column = { expr, field: newField('subquery', expr) };
  return { ...subplan, plan: aggregateNamed(subplan.plan, [], [column]) };
}

/** With no row the result is null. More than one is an error, when the query runs. */
export function attachScalar(rows: Plan, subplan: Subplan): Attached {
  const [field] = subplan.plan.output;
  if (!hasAtMostOneRow(subplan.plan)) {
    const first = makeCall('first', [refTo(field)]);
    const count = makeCall('count', [literal(1, 'integer')]);
    return attachScalar(rows, summarized(subplan, makeCall('only row', [first, count])));
  }
  const summary = attachSummary(rows, subplan);
  if (summary) {
    const [value] = summary.values;
    const hasRow = conjunction(summary.having);
    return { plan: summary.plan, result: hasRow ? makeCall('when', [hasRow, value]) : value };
  }
  const correlation = new Correlation(rows, subplan);
  const unnested = unnest(subplan.plan, correlation);
  const { plan, conditions } = besideOuterRows(unnested, [field], correlation);
  return {
    plan: joinPlans(rows, plan, 'left', conjunction(conditions)),
    result: refTo({ ...plan.output[0], nullable: true }),
  };
}
