import { mapChildren } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { mapExprs } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { transformUp } from '../walk.ts';
import { factorOr } from './factor-or.ts';
import { foldConstants } from './fold-constants.ts';
import { simplifyBooleans } from './simplify-booleans.ts';

/** Each rewrites one call, whose arguments are simplified already, or gives it back. */
const CALL_RULES: readonly ((call: Call) => Expr)[] = [foldConstants, simplifyBooleans, factorOr];

function simplify(given: Expr): Expr {
  if (given.kind === 'field') return given;
  let expr = mapChildren(given, simplify);
  for (const rule of CALL_RULES) if (expr.kind === 'call') expr = rule(expr);
  return expr;
}

export function simplifyExprs(root: Plan): Plan {
  return transformUp(root, (plan) => mapExprs(plan, simplify));
}
