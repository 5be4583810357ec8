// A join finds equal values by their hash, but tests any other condition on pair after pair. Where it
// matters only whether a row has a match, most of those pairs can be spared.
import { conjunction } from '../../expressions/conjuncts.ts';
import { fieldIds, newField, readsOnly, refTo, substitute } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Plan } from '../plan.ts';
import { aggregateNamed } from '../verbs/aggregate.ts';
import { joinPlans } from '../verbs/join.ts';
import { project } from '../verbs/project.ts';
import { distinct } from '../verbs/rows.ts';
import type { Unnested } from './correlation.ts';

/** A value of the subquery, on the left, against one of the outer row. */
interface Comparison {
  readonly operator: string;
  readonly inner: Expr;
  readonly outer: Expr;
}

const MIRRORED = new Map([
  ['=', '='],
  ['<=>', '<=>'],
  ['<', '>'],
  ['<=', '>='],
  ['>', '<'],
  ['>=', '<='],
]);

function readsNothingOf({ output }: Plan, expr: Expr): boolean {
  return !fieldIds([expr]).some((id) => output.some((field) => field.id === id));
}

function asComparison(condition: Expr, plan: Plan): Comparison | undefined {
  if (condition.kind !== 'call') return undefined;
  const mirrored = MIRRORED.get(condition.name);
  if (!mirrored) return undefined;
  const [left, right] = condition.args;
  if (readsOnly(left, plan.output) && readsNothingOf(plan, right))
    return { operator: condition.name, inner: left, outer: right };
  if (readsOnly(right, plan.output) && readsNothingOf(plan, left))
    return { operator: mirrored, inner: right, outer: left };
  return undefined;
}

function isEquality({ operator }: Comparison): boolean {
  return operator === '=' || operator === '<=>';
}

function hiddenColumn(name: string, expr: Expr): Named {
  return { expr, field: { ...newField(name, expr), hidden: true } };
}

/** Some value is above a bound just if the greatest is. So each key needs only one row. */
function extremes(plan: Plan, equalities: readonly Comparison[], range: Comparison): Unnested {
  const keys = equalities.map(({ inner }) => hiddenColumn('key', inner));
  const extreme = range.operator.startsWith('<') ? 'min' : 'max';
  const columns = [...keys, hiddenColumn(extreme, makeCall(extreme, [range.inner]))];
  return {
    plan: aggregateNamed(plan, keys, columns),
    conditions: [...equalities, range].map(({ operator, outer }, i) =>
      makeCall(operator, [refTo(columns[i].field), outer]),
    ),
  };
}

/** Searches once for each combination of outer values, and not once for each outer row. */
function matchedDomain(rows: Plan, search: Unnested): Unnested {
  const ids = new Set(fieldIds(search.conditions));
  const fields = rows.output.filter(({ id }) => ids.has(id));
  if (fields.length === 0) return search;
  const columns = fields.map((field) => hiddenColumn(field.name, refTo(field)));
  const values = columns.map(({ field }) => refTo(field));
  const condition = conjunction(search.conditions.map((part) => substitute(part, fields, values)));
  return {
    plan: joinPlans(distinct(project(rows, columns)), search.plan, 'semi', condition),
    conditions: fields.map((field, i) => makeCall('<=>', [refTo(field), values[i]])),
  };
}

/** A cheaper search, in which the same outer rows have a match. */
export function narrowSearch(rows: Plan, search: Unnested): Unnested {
  const { plan, conditions } = search;
  const outerOnly = conditions.filter((part) => readsNothingOf(plan, part));
  const across = conditions.filter((part) => !outerOnly.includes(part));
  const comparisons = across.flatMap((part) => asComparison(part, plan) ?? []);
  const equalities = comparisons.filter(isEquality);
  if (equalities.length === across.length) return search;
  const range = comparisons.find((comparison) => !isEquality(comparison));
  if (range && equalities.length === across.length - 1) {
    const narrowed = extremes(plan, equalities, range);
    return { ...narrowed, conditions: [...narrowed.conditions, ...outerOnly] };
  }
  return equalities.length > 0 ? search : matchedDomain(rows, search);
}
