import { PercikError, unsupported } from '../../common/errors.ts';
import { unify } from '../expressions/coerce.ts';
import { newField, refTo } from '../expressions/expr.ts';
import { explained } from '../expressions/resolve.ts';
import { sameName } from '../expressions/scope.ts';
import { identityOf } from '../logical/plan.ts';
import type { Plan, Values } from '../logical/plan.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { project } from '../logical/verbs/project.ts';
import { distinct } from '../logical/verbs/rows.ts';
import { union } from '../logical/verbs/sets.ts';
import { NOWHERE, postOrder } from '../logical/walk.ts';
import type { Body, CommonTable } from './ast.ts';
import { invalidQuery, planBody, planQuery, withNames } from './plan-query.ts';
import type { Environment } from './plan-query.ts';

/** Stands for the rows of the level before, which may hold nulls where the first level has none. */
function previousLevel(anchor: Plan): Values {
  const empty = fromColumns(
    anchor.output,
    anchor.output.map(() => []),
    0,
  ) as Values;
  const output = anchor.output.map(({ name, type }) => newField(name, { type, nullable: true }));
  return { ...empty, output, levelOf: identityOf(anchor) };
}

function withTypesOf(anchor: Plan, step: Plan, name: string): Plan {
  if (step.output.length !== anchor.output.length) {
    throw invalidQuery(
      `"${name}" starts with ${anchor.output.length} columns, but goes on with ${step.output.length}. Select as many in both parts.`,
    );
  }
  const columns = step.output.map((field, i) => {
    const first = anchor.output[i];
    const [, expr] = explained(`the recursive column "${first.name}"`, () =>
      unify([refTo(first), refTo(field)]),
    );
    if (expr.type === first.type) return { expr, field: newField(field.name, expr) };
    throw new PercikError(
      'TYPE_MISMATCH',
      `The column "${first.name}" of "${name}" starts as ${first.type}, but goes on as ${field.type}. Cast one to the other's type.`,
    );
  });
  return project(step, columns);
}

async function planLevels(body: Body, table: CommonTable, environment: Environment): Promise<Plan> {
  const { name, columns, mostLevels } = table;
  const isHidden = body.kind === 'query' && body.ctes.some((inner) => sameName(name, inner.name));
  if (body.kind === 'query' && !isHidden)
    return planQuery(body, environment, (inner, within) => planLevels(inner, table, within));
  if (body.kind !== 'union') return planBody(body, environment);
  const anchor = withNames(await planBody(body.left, environment), name, columns);
  const previous = previousLevel(anchor);
  const named = new Map(environment.named).set(name.toLowerCase(), previous);
  const step = await planBody(body.right, { ...environment, named });
  if (!postOrder(step, NOWHERE).includes(previous))
    return body.all ? union([anchor, step]) : distinct(union([anchor, step]));
  if (!body.all)
    throw invalidQuery(`"${name}" reads itself, so its parts need UNION ALL, and not UNION.`);
  if ([anchor, step].some((part) => environment.outer?.subplan(part).parameters.length))
    throw unsupported('recursive queries that read an outer query', 'Join their result instead.');
  const next = withTypesOf(anchor, step, name);
  return {
    kind: 'recursion',
    name,
    id: identityOf(anchor),
    inputs: [anchor, next],
    mostLevels,
    output: anchor.output.map(({ name, type, nullable }, i) =>
      newField(name, { type, nullable: nullable || next.output[i].nullable }),
    ),
  };
}

/** A table of WITH RECURSIVE. It is `first rows UNION ALL further rows`, unless it never reads itself. */
export function planRecursive(table: CommonTable, environment: Environment): Promise<Plan> {
  return planLevels(table.query, table, environment);
}
