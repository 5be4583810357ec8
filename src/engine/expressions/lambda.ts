import { ArgumentError } from './coerce.ts';
import { definitionOf } from './definitions.ts';
import { childrenOf, newVariable, someExpr } from './expr.ts';
import type { Expr, Lambda, Variable } from './expr.ts';
import { nullsOf } from './nulls.ts';
import { paramAt, signatureOf } from './params.ts';
import { replaceSyntax } from './syntax.ts';
import type { Syntax } from './syntax.ts';

/** Whether it reads a variable of a lambda around it, and so has no value elsewhere. */
export function hasFreeVariable(expr: Expr, bound: readonly Variable[] = []): boolean {
  if (expr.kind === 'variable') return !bound.some(({ id }) => id === expr.id);
  const within = expr.kind === 'lambda' ? [...bound, ...expr.variables] : bound;
  return childrenOf(expr).some((child) => hasFreeVariable(child, within));
}

function bind(body: Syntax, variables: readonly Variable[]): Syntax {
  return replaceSyntax(body, (part) => {
    if (part.kind === 'lambda') {
      const visible = variables.filter(({ name }) => !part.names.includes(name));
      return { ...part, input: bind(part.input, visible) };
    }
    const found = part.kind === 'variable' && variables.find(({ name }) => name === part.name);
    return found ? { kind: 'resolved', expr: found, text: found.name } : undefined;
  });
}

/** What an operator of its own computes, once for a row or a group, and so never for each item. */
function needsOperator(expr: Expr): boolean {
  if (expr.kind === 'call') return !definitionOf(expr.name).evaluate;
  return expr.kind === 'aggregate' || expr.kind === 'window';
}

/**
 * Checks a lambda that is given to the function `called`, after the arguments `before`. Any other
 * expression stands for a lambda that reads none of its variables.
 */
export function resolveLambda(
  syntax: Syntax,
  called: string,
  before: readonly Expr[],
  resolveBody: (body: Syntax) => Expr,
): Lambda {
  const { params, lambdaInputs } = definitionOf(called);
  if (!lambdaInputs || paramAt(params, before.length)?.type !== 'lambda') {
    throw new ArgumentError(
      `it takes no lambda as argument ${before.length + 1}. Write it as ${signatureOf(called, params)}.`,
    );
  }
  const { variables: inputs, required } = lambdaInputs(before);
  const unread = Array.from({ length: required }, (_, i) => `_${i + 1}`);
  const { names, input } = syntax.kind === 'lambda' ? syntax : { names: unread, input: syntax };
  if (names.length < required || names.length > inputs.length) {
    const wanted = required === inputs.length ? required : `${required} or ${inputs.length}`;
    throw new ArgumentError(
      `the number of its lambda's variables is ${names.length}. Give it ${wanted}.`,
    );
  }
  const variables = names.map((name, i) => newVariable(name, inputs[i]));
  const body = resolveBody(bind(input, variables));
  if (someExpr(body, (part) => needsOperator(part) && hasFreeVariable(part))) {
    throw new ArgumentError(
      "an aggregate, window, subquery or explode cannot read a lambda's variable. Explode the array first.",
    );
  }
  return { kind: 'lambda', variables, body, type: body.type, ...nullsOf(body) };
}
