// Neumann and Kemper's unnesting, from the leaves up. A condition that reads the outer query is lifted
// through the operators above it, until it can be the condition of a join with the outer rows. The
// domain, which is the distinct outer values, is joined in only where an operator needs those values.
import { unsupported } from '../../../common/errors.ts';
import { ASCENDING } from '../../compute/sort-rows.ts';
import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { fieldIds, literal, newField, refTo, substitute } from '../../expressions/expr.ts';
import type { AggregateExpr, Call, Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { overWindow, partitionedBy } from '../../expressions/window.ts';
import { exprsOf, idsOf, inputsOf } from '../plan.ts';
import type { Aggregate, Expand, Join, Limit, Plan, Project, Union } from '../plan.ts';
import { orValueOfNoRows } from '../verbs/aggregate.ts';
import { equalities, joinPlans } from '../verbs/join.ts';
import { project } from '../verbs/project.ts';
import { distinct } from '../verbs/rows.ts';
import { postOrder } from '../walk.ts';
import { keepWhere } from './correlation.ts';
import type { Correlation, Unnested } from './correlation.ts';

/** The nodes that read a parameter, and those above them. Each comes after its inputs. */
export function correlatedNodes(root: Plan, correlation: Correlation): Set<Plan> {
  const nodes = new Set<Plan>();
  for (const plan of postOrder(root)) {
    const isCorrelated =
      inputsOf(plan).some((input) => nodes.has(input)) ||
      correlation.parametersIn(exprsOf(plan)).length > 0;
    if (isCorrelated) nodes.add(plan);
  }
  return nodes;
}

/** The result still has every field of the plan, beside those that its conditions read. */
export function unnest(root: Plan, correlation: Correlation): Unnested {
  const done = new Map<Plan, Unnested>();
  const unnested = (plan: Plan): Unnested => done.get(plan) ?? { plan, conditions: [] };
  for (const plan of correlatedNodes(root, correlation))
    done.set(plan, unnestNode(plan, unnested, correlation));
  return unnested(root);
}

function unnestNode(
  plan: Plan,
  unnested: (input: Plan) => Unnested,
  correlation: Correlation,
): Unnested {
  const inputs = inputsOf(plan).map(unnested);
  const [input] = inputs;
  switch (plan.kind) {
    case 'filter':
      return liftConditions(input, conjuncts(plan.condition), correlation);
    case 'project':
      return unnestProject(plan, input, correlation);
    case 'aggregate':
      return unnestAggregate(plan, input, correlation);
    case 'join':
      return unnestJoin(plan, inputs, correlation);
    case 'union':
      return unnestUnion(plan, inputs, correlation);
    case 'broadcast':
    case 'repartition':
    case 'sort':
      // Only a limit can tell the order, and that reads the sort for itself.
      return input;
    case 'limit':
      return unnestLimit(plan, input, correlation);
    case 'distinct': {
      const { plan: rows, conditions, keys } = correlation.keyed(input, []);
      return { plan: distinct(rows, [...new Set([...plan.output, ...keys])]), conditions };
    }
    case 'window': {
      const { plan: rows, conditions, keys, localize } = correlation.keyed(input, plan.calls);
      const results = plan.calls.map((call, i) => ({
        expr: partitionedBy(localize(call), keys.map(refTo)),
        field: plan.results[i],
      }));
      return { plan: project(rows, [...rows.output.map(passThrough), ...results]), conditions };
    }
    case 'generate': {
      const { plan: rows, conditions, localize } = correlation.bind(input, [plan.generator]);
      const generator = localize(plan.generator) as Call;
      const output = [...rows.output, ...plan.results];
      return { plan: { ...plan, input: rows, generator, output }, conditions };
    }
    case 'expand':
      return unnestExpand(plan, input, correlation);
    default:
      throw unsupported(
        `a ${plan.kind} of rows that depend on an outer query`,
        'Take it in a subquery of its own, before the condition that reads that query.',
      );
  }
}

function liftConditions(
  { plan, conditions }: Unnested,
  added: readonly Expr[],
  correlation: Correlation,
): Unnested {
  const local = added.filter((part) => !correlation.isReadBy(part));
  const lifted = added.filter((part) => correlation.isReadBy(part));
  return { plan: keepWhere(plan, local), conditions: [...conditions, ...lifted] };
}

/** Selects `columns`, and what the conditions read. That gets new ids, since a plan may be joined to itself. */
export function projectUnnested(
  { plan, conditions }: Unnested,
  columns: readonly Named[],
): Unnested {
  const ids = new Set(fieldIds(conditions));
  const read = plan.output.filter(({ id }) => ids.has(id));
  const carried = read.map((field) => ({
    expr: refTo(field),
    field: { ...newField(field.name, field), hidden: true },
  }));
  const copies = carried.map(({ field }) => refTo(field));
  return {
    plan: project(plan, [...columns, ...carried]),
    conditions: conditions.map((part) => substitute(part, read, copies)),
  };
}

function unnestProject(plan: Project, input: Unnested, correlation: Correlation): Unnested {
  const bound = correlation.bind(input, plan.exprs);
  const columns = plan.output.map((field, i) => ({ field, expr: bound.localize(plan.exprs[i]) }));
  return projectUnnested(bound, columns);
}

/** Each of its rows carries what the conditions read. That gets new ids, as in `projectUnnested`. */
function unnestExpand(plan: Expand, input: Unnested, correlation: Correlation): Unnested {
  const bound = correlation.bind(input, exprsOf(plan));
  const ids = new Set(fieldIds(bound.conditions));
  const read = bound.plan.output.filter(({ id }) => ids.has(id));
  const carried = read.map((field) => ({ ...newField(field.name, field), hidden: true }));
  const rows = plan.rows.map((row) => [...row.map(bound.localize), ...read.map(refTo)]);
  return {
    plan: { kind: 'expand', input: bound.plan, rows, output: [...plan.output, ...carried] },
    conditions: bound.conditions.map((part) => substitute(part, read, carried.map(refTo))),
  };
}

/** Groups by the correlation's keys too. An outer row with no rows of its own then has no group. */
export function groupByKeys(plan: Aggregate, input: Unnested, correlation: Correlation): Unnested {
  const { plan: rows, conditions, keys, localize } = correlation.keyed(input, exprsOf(plan));
  const added = keys.filter(({ id }) => !plan.output.some((field) => field.id === id));
  const grouped: Aggregate = {
    ...plan,
    input: rows,
    keys: [...added.map(refTo), ...plan.keys.map(localize)],
    aggregates: plan.aggregates.map((call) => localize(call) as AggregateExpr),
    output: [...added, ...plan.output],
  };
  return { plan: grouped, conditions };
}

function unnestAggregate(plan: Aggregate, input: Unnested, correlation: Correlation): Unnested {
  const grouped = groupByKeys(plan, input, correlation);
  if (plan.keys.length > 0) return grouped;
  // With no GROUP BY there is a row even for no input, so every value of the domain needs one.
  const domain = correlation.domain(correlation.parametersIn(grouped.conditions));
  const condition = conjunction(grouped.conditions.map(domain.localize));
  return projectUnnested(
    { ...domain, plan: joinPlans(domain.plan, grouped.plan, 'left', condition) },
    plan.output.map((field) => ({ field, expr: orValueOfNoRows(field) })),
  );
}

/** Numbers each outer row's own rows, and keeps a range of the numbers. */
function unnestLimit(plan: Limit, input: Unnested, correlation: Correlation): Unnested {
  const sort = plan.input.kind === 'sort' ? plan.input : undefined;
  const { plan: rows, conditions, keys } = correlation.keyed(input, []);
  const expr = overWindow(makeCall('row_number', []), {
    keys: keys.map(refTo),
    order: sort?.keys ?? [literal(1, 'integer')],
    directions: sort?.directions ?? [ASCENDING],
  });
  const field = newField('row_number', expr);
  const numbered = project(rows, [...rows.output.map(passThrough), { expr, field }]);
  const compared = (operator: string, bound: number): Expr =>
    makeCall(operator, [refTo(field), literal(BigInt(bound), 'long')]);
  const range = [];
  if (plan.offset > 0) range.push(compared('>', plan.offset));
  if (plan.count < Infinity) range.push(compared('<=', plan.offset + plan.count));
  return { plan: keepWhere(numbered, range), conditions };
}

function unnestUnion(plan: Union, inputs: readonly Unnested[], correlation: Correlation): Unnested {
  const conditions = inputs.flatMap((input) => input.conditions);
  const parameters = correlation.parametersIn(conditions);
  const keys = parameters.map((parameter) => newField(parameter.name, parameter));
  const parts = inputs.map((input) => correlation.joinDomain(input, conditions).plan);
  const columns = parts.map(({ output }, i) => [
    ...plan.columns[i],
    ...idsOf(output.slice(0, keys.length)),
  ]);
  return {
    plan: { ...plan, inputs: parts, columns, output: [...plan.output, ...keys] },
    conditions: parameters.map((parameter, i) =>
      makeCall('<=>', [refTo(parameter), refTo(keys[i])]),
    ),
  };
}

function unnestJoin(plan: Join, inputs: readonly Unnested[], correlation: Correlation): Unnested {
  const { how } = plan;
  const [left, right] = inputs;
  const own = plan.condition ? conjuncts(plan.condition) : [];
  if (how === 'full') return unnestFullJoin(own, inputs, correlation);
  if (how === 'inner') {
    const local = own.filter((part) => !correlation.isReadBy(part));
    const lifted = own.filter((part) => correlation.isReadBy(part));
    return {
      plan: joinPlans(left.plan, right.plan, how, conjunction(local)),
      conditions: [...left.conditions, ...right.conditions, ...lifted],
    };
  }
  // The other side's conditions decide what matches, so they cannot be lifted above the join.
  const [preserved, other] = how === 'right' ? [right, left] : [left, right];
  const matching = [...own, ...other.conditions];
  const bound = correlation.bind(preserved, matching);
  const condition = conjunction(matching.map(bound.localize));
  const mark = how === 'mark' ? plan.output.at(-1) : undefined;
  const joined =
    how === 'right'
      ? joinPlans(other.plan, bound.plan, how, condition)
      : joinPlans(bound.plan, other.plan, how, condition, mark);
  return { plan: joined, conditions: bound.conditions };
}

function unnestFullJoin(
  own: readonly Expr[],
  inputs: readonly Unnested[],
  correlation: Correlation,
): Unnested {
  const all = [...own, ...inputs.flatMap((input) => input.conditions)];
  const parameters = correlation.parametersIn(all);
  const [left, right] = inputs.map((input) => correlation.joinDomain(input, all));
  const leftKeys = left.plan.output.slice(0, parameters.length);
  const rightKeys = right.plan.output.slice(0, parameters.length);
  const sameValues = equalities(leftKeys, rightKeys, '<=>') ?? [];
  const condition = conjunction(own.map(left.localize).concat(sameValues));
  return {
    plan: joinPlans(left.plan, right.plan, 'full', condition),
    conditions: parameters.map((parameter, i) => {
      const sides = [leftKeys[i], rightKeys[i]].map((key) => refTo({ ...key, nullable: true }));
      return makeCall('<=>', [refTo(parameter), makeCall('coalesce', sides)]);
    }),
  };
}
