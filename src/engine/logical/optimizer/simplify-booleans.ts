import { literal } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';

/** These hold for NaN too, since that has a place in the order. */
const OPPOSITES = new Map([
  ['<', '>='],
  ['<=', '>'],
  ['>', '<='],
  ['>=', '<'],
  ['isnull', 'isnotnull'],
  ['isnotnull', 'isnull'],
]);

function negate(condition: Expr): Expr {
  if (condition.kind !== 'call') return makeCall('not', [condition]);
  const { name, args } = condition;
  if (name === 'not') return args[0];
  if (name === 'or') return makeCall('and', args.map(negate));
  const opposite = OPPOSITES.get(name);
  return opposite ? { ...condition, name: opposite } : makeCall('not', [condition]);
}

function simplifyConnective(call: Call): Expr {
  const decisive = call.name === 'or';
  const isConstant = (arg: Expr, value: boolean): boolean =>
    arg.kind === 'literal' && arg.value === value;
  if (call.args.some((arg) => isConstant(arg, decisive))) return literal(decisive, 'boolean');
  const open = call.args.filter((arg) => !isConstant(arg, !decisive));
  if (open.length < 2) return open[0] ?? literal(!decisive, 'boolean');
  const isFlat = open.every((arg) => arg.kind !== 'call' || arg.name !== call.name);
  return isFlat && open.length === call.args.length ? call : makeCall(call.name, open);
}

/** Takes constants out of AND and OR, and moves a NOT inwards where that makes an AND or removes it. */
export function simplifyBooleans(call: Call): Expr {
  if (call.name === 'and' || call.name === 'or') return simplifyConnective(call);
  if (call.name !== 'not') return call;
  const negated = negate(call.args[0]);
  const isUnchanged =
    negated.kind === 'call' && negated.name === 'not' && negated.args[0] === call.args[0];
  return isUnchanged ? call : negated;
}
