// EXISTS and IN.
import { conjunction } from '../../expressions/conjuncts.ts';
import { literal, newField, refTo } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { Plan } from '../plan.ts';
import { joinPlans } from '../verbs/join.ts';
import { limit } from '../verbs/rows.ts';
import { Correlation, keepWhere } from './correlation.ts';
import type { Subplan, Unnested } from './correlation.ts';
import { narrowSearch } from './narrow-search.ts';
import { attachScalar, attachSummary, besideOuterRows, summarized } from './scalar.ts';
import type { Attached } from './scalar.ts';
import { correlatedNodes, unnest } from './unnest.ts';

/** Whether a subquery has a row with the values `sought`. For EXISTS there are none. */
export interface Predicate extends Subplan {
  readonly sought: readonly Expr[];
  /** For NOT IN: a row also counts if only nulls keep it from being equal. */
  readonly countsUnknown: boolean;
}

const TRUE = literal(true, 'boolean');
const FALSE = literal(false, 'boolean');

function anyOf(parts: readonly Expr[]): Expr {
  return parts.reduce((left, right) => makeCall('or', [left, right]));
}

function isNull(value: Expr): Expr {
  return makeCall('isnull', [value]);
}

function equal(sought: readonly Expr[], values: readonly Expr[]): Expr[] {
  return sought.map((part, i) => makeCall('=', [part, values[i]]));
}

function equalOrUnknown(sought: readonly Expr[], values: readonly Expr[]): Expr[] {
  return equal(sought, values).map((part) => makeCall('coalesce', [part, TRUE]));
}

function mayBeUnknown({ plan, sought, countsUnknown }: Predicate): boolean {
  const values = plan.output.map(refTo);
  return countsUnknown && equal(sought, values).some(({ nullable }) => nullable);
}

/** Leaves out the last steps of a correlated plan, where they cannot change whether it has a row. */
function anyRowsOf(root: Plan, correlated: ReadonlySet<Plan>): Plan {
  if (!correlated.has(root)) return limit(root, 0, 1);
  const keepsARow =
    root.kind === 'project' ||
    root.kind === 'sort' ||
    root.kind === 'distinct' ||
    (root.kind === 'limit' && root.offset === 0 && root.count > 0);
  return keepsARow ? anyRowsOf(root.input, correlated) : root;
}

/** The subquery's rows, and what the outer rows must match in them, as `compare` has it. */
function matches(rows: Plan, predicate: Predicate, compare: typeof equal): Unnested {
  const { plan: whole, sought } = predicate;
  const correlation = new Correlation(rows, predicate);
  const needed = sought.length > 0 ? whole : anyRowsOf(whole, correlatedNodes(whole, correlation));
  const fields = whole.output.slice(0, sought.length);
  const { plan, conditions } = besideOuterRows(unnest(needed, correlation), fields, correlation);
  return { plan, conditions: [...compare(sought, plan.output.map(refTo)), ...conditions] };
}

/**
 * The further matches of a tuple that nulls make unknown. No hash can find those, so they are looked
 * for only among the subquery's rows that hold a null, and for the outer tuples that hold one.
 */
function unknownMatches(rows: Plan, predicate: Predicate): Unnested[] {
  const { plan, parameters, args, sought } = predicate;
  const values = plan.output.map(refTo);
  const withNulls = keepWhere(plan, [anyOf(values.map(isNull))]);
  const inner = matches(rows, { ...predicate, plan: withNulls }, equalOrUnknown);

  const tuple = sought.map((part) => newField('sought', part));
  const subplan = {
    plan: keepWhere(plan, equalOrUnknown(tuple.map(refTo), values)),
    parameters: [...parameters, ...tuple],
    args: [...args, ...sought],
  };
  const correlation = new Correlation(keepWhere(rows, [anyOf(sought.map(isNull))]), subplan);
  const outer = correlation.joinDomain(unnest(subplan.plan, correlation), []);
  return [inner, besideOuterRows(outer, [], correlation)];
}

/** Where one value has no equal, that is unknown if there are rows, and it or one of them is null. */
function attachUnknown(rows: Plan, predicate: Predicate): Attached {
  const value = refTo(predicate.plan.output[0]);
  const { plan, result: hasNull } = attachScalar(
    rows,
    summarized(predicate, makeCall('max', [isNull(value)])),
  );
  const hasRows = makeCall('isnotnull', [hasNull]);
  const holdsNull = anyOf([hasNull, isNull(predicate.sought[0])]);
  return { plan, result: makeCall('and', [hasRows, holdsNull]) };
}

/** A subquery of one row needs no search. */
function attachComparison(rows: Plan, predicate: Predicate): Attached | undefined {
  const summary = attachSummary(rows, predicate);
  if (!summary) return undefined;
  const compare = predicate.countsUnknown ? equalOrUnknown : equal;
  const holds = conjunction([...summary.having, ...compare(predicate.sought, summary.values)]);
  return { plan: summary.plan, result: holds ? makeCall('coalesce', [holds, FALSE]) : TRUE };
}

/** The result is never null. */
export function attachPredicate(rows: Plan, predicate: Predicate): Attached {
  const compared = attachComparison(rows, predicate);
  if (compared) return compared;
  const isTuple = predicate.sought.length > 1;
  const searches = [narrowSearch(rows, matches(rows, predicate, equal))];
  if (mayBeUnknown(predicate) && isTuple) searches.push(...unknownMatches(rows, predicate));

  let plan = rows;
  const marks: Expr[] = [];
  for (const search of searches) {
    const mark = { ...newField('exists', FALSE), hidden: true };
    plan = joinPlans(plan, search.plan, 'mark', conjunction(search.conditions), mark);
    marks.push(refTo(mark));
  }
  if (!mayBeUnknown(predicate) || isTuple) return { plan, result: anyOf(marks) };
  const unknown = attachUnknown(plan, predicate);
  return { plan: unknown.plan, result: anyOf([...marks, unknown.result]) };
}

/** The rows where the predicate holds. They may have gained columns. */
export function keepMatched(rows: Plan, predicate: Predicate): Plan {
  const attached = mayBeUnknown(predicate)
    ? attachPredicate(rows, predicate)
    : attachComparison(rows, predicate);
  if (attached) return keepWhere(attached.plan, [attached.result]);
  const { plan, conditions } = narrowSearch(rows, matches(rows, predicate, equal));
  return joinPlans(rows, plan, 'semi', conjunction(conditions));
}

/** The rows where the predicate does not hold. They may have gained columns. */
export function keepUnmatched(rows: Plan, predicate: Predicate): Plan {
  const without = ({ plan, result }: Attached): Plan =>
    keepWhere(plan, [makeCall('not', [result])]);
  const antiJoin = (left: Plan, { plan, conditions }: Unnested): Plan =>
    joinPlans(left, plan, 'anti', conjunction(conditions));
  const compared = attachComparison(rows, predicate);
  if (compared) return without(compared);
  const unequal = antiJoin(rows, narrowSearch(rows, matches(rows, predicate, equal)));
  if (!mayBeUnknown(predicate)) return unequal;
  if (predicate.sought.length > 1)
    return unknownMatches(unequal, predicate).reduce(antiJoin, unequal);
  return without(attachUnknown(unequal, predicate));
}
