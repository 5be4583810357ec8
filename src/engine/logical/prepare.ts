// What a plan needs before it can run, whether or not it is optimised.
import { definitionOf } from '../expressions/definitions.ts';
import type { Definition } from '../expressions/definitions.ts';
import { mapChildren, refTo, replaceExpr, sameExpr, someExpr } from '../expressions/expr.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { checkOrdered } from '../expressions/time-forms.ts';
import type { TimeParserPolicy } from '../types/values/time-parsers.ts';
import { exprsOf, mapExprs } from './plan.ts';
import type { Plan } from './plan.ts';
import { generate } from './verbs/project.ts';
import { transformUp } from './walk.ts';

const READ_PATTERNS: ReadonlySet<string> = new Set(['parse time', 'try parse time', 'date_format']);

/** Gives the policy, as its data, to each call that reads a date pattern. */
function underPolicy(given: Expr, policy: TimeParserPolicy): Expr {
  const expr = mapChildren(given, (child) => underPolicy(child, policy));
  return expr.kind === 'call' && READ_PATTERNS.has(expr.name) ? { ...expr, data: policy } : expr;
}

function callIn(plan: Plan, name: string): Call | undefined {
  let found: Call | undefined;
  const note = (part: Expr): boolean => {
    if (part.kind === 'call' && part.name === name) found = part;
    return found !== undefined;
  };
  for (const expr of exprsOf(plan)) someExpr(expr, note);
  return found;
}

/** A row may be in several windows of time, or in none, so it is first repeated for each of them. */
function withTimeWindows(plan: Plan): Plan {
  const call = callIn(plan, 'window');
  if (!call || !('input' in plan)) return plan;
  const generator = makeCall('explode', [makeCall('time windows', call.args)]) as Call;
  const input = generate(plan.input, generator, ['window']);
  const toField = (part: Expr): Expr | undefined =>
    sameExpr(part, call) ? refTo(input.results[0]) : undefined;
  return mapExprs({ ...plan, input }, (expr) => replaceExpr(expr, toField));
}

/** A function that takes its value from the plan below. Its definition does that, so that the code loads late. */
export interface PlanFunction extends Definition {
  resolveIn(plan: Plan): Plan;
}

function withFileNames(plan: Plan): Plan {
  const call = callIn(plan, 'input_file_name');
  return call ? (definitionOf(call.name) as PlanFunction).resolveIn(plan) : plan;
}

export function prepare(root: Plan, policy: TimeParserPolicy): Plan {
  return transformUp(root, (given) => {
    if (given.kind === 'sort') checkOrdered(given.keys);
    const plan = withTimeWindows(withFileNames(given));
    return policy === 'CORRECTED' ? plan : mapExprs(plan, (expr) => underPolicy(expr, policy));
  });
}
