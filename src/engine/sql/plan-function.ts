// The functions that stand for a table in FROM.
import { roleOf } from '../expressions/definitions.ts';
import type { Call } from '../expressions/expr.ts';
import { passThrough, resolveNamed } from '../expressions/resolve.ts';
import type { CallSyntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { fromColumns, range } from '../logical/verbs/create.ts';
import { generate, project } from '../logical/verbs/project.ts';
import type { LateralView } from './ast.ts';
import { longConstant } from './constants.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { inputOf } from './select-parts.ts';

function planRange({ args }: CallSyntax, environment: Environment): Plan {
  if (args.length < 1 || args.length > 4)
    throw invalidQuery('Write range(end), or range(start, end, step?, partitions?).');
  const bounds = args.map((arg) => longConstant(arg, 'range', environment));
  const [start, end, step = 1, partitions] = bounds.length > 1 ? bounds : [0, ...bounds];
  return range(
    [start, end, step],
    (rows) => partitions ?? Math.max(1, Math.ceil(rows / environment.settings.shuffleRows)),
  );
}

/** Each row of `input` beside each row that a generator, such as `explode`, makes of it. */
export async function withGenerated(
  input: Plan,
  call: CallSyntax,
  environment: Environment,
): Promise<Plan> {
  const { scope, subqueries } = inputOf(input, environment);
  const [column] = resolveNamed(scope.bindOuter(await subqueries.plan(call)), input.output);
  if (roleOf(column.expr) !== 'generator')
    throw invalidQuery(`${call.name} gives a value, and not a table. Call it after SELECT.`);
  const { plan, exprs } = subqueries.attach(input, [column.expr]);
  return project(plan, [...input.output.map(passThrough), { ...column, expr: exprs[0] }]);
}

export async function planFunction(call: CallSyntax, environment: Environment): Promise<Plan> {
  if (call.name === 'range') return planRange(call, environment);
  return withGenerated(fromColumns([], [], 1), call, environment);
}

export async function planLateralView(
  input: Plan,
  { generator, columns, alias }: LateralView,
  environment: Environment,
): Promise<Plan> {
  const { scope, subqueries } = inputOf(input, environment);
  const call = scope.resolve(await subqueries.plan(generator));
  if (roleOf(call) !== 'generator')
    throw invalidQuery('LATERAL VIEW takes a function that makes rows, such as explode.');
  const { plan, exprs } = subqueries.attach(input, [call]);
  const generated = generate(plan, exprs[0] as Call, columns, alias);
  if (plan === input) return generated;
  return project(generated, [...input.output, ...generated.results].map(passThrough));
}
