// What may follow the brackets of a call, before any OVER.
import { literal } from '../expressions/expr.ts';
import { callOf, IGNORE_NULLS, splitOrder } from '../expressions/syntax.ts';
import type { CallSyntax, Syntax } from '../expressions/syntax.ts';
import { takeExpression, takeOrder } from './parse-expression.ts';
import type { Tokens } from './tokens.ts';

const PICKS = /^(first|last|first_value|last_value|any_value)$/;
const ORDERED = /^(listagg|string_agg|mode|percentile_cont|percentile_disc)$/;
const TRUE = literal(true, 'boolean');

function takeWithinGroup(tokens: Tokens, call: CallSyntax): CallSyntax {
  if (!ORDERED.test(call.name)) tokens.fail(`${call.name} takes no WITHIN GROUP`);
  const orders = tokens.bracketed(() => {
    tokens.expect('ORDER', 'BY');
    return tokens.list(() => splitOrder(takeOrder(tokens)));
  });
  return {
    ...call,
    name: `${call.name} within group`,
    args: [...call.args, ...orders.map(({ input }) => input)],
    data: orders.map(({ direction }) => direction),
  };
}

function acceptNullTreatment(tokens: Tokens, call: CallSyntax): CallSyntax {
  const ignores = tokens.accept('IGNORE', 'NULLS');
  if (!ignores && !tokens.accept('RESPECT', 'NULLS')) return call;
  const { name, args } = call;
  if (name === 'lag' || name === 'lead') return ignores ? { ...call, data: IGNORE_NULLS } : call;
  if (PICKS.test(name) || name === 'nth_value')
    return ignores ? { ...call, args: [...args, TRUE] } : call;
  if (ignores && /^(collect_list|collect_set|array_agg)$/.test(name)) return call;
  return tokens.fail(`${name} takes no ${ignores ? 'IGNORE' : 'RESPECT'} NULLS here`);
}

/** An aggregate skips nulls, so it sees only the rows that pass if the others are made null. */
function filtered(call: CallSyntax, condition: Syntax): Syntax {
  const { name, args } = call;
  const [value, ignoresNulls] = args;
  if (PICKS.test(name) && !(ignoresNulls?.kind === 'literal' && ignoresNulls.value === true)) {
    // In an array, a null that passes is told from a row that does not.
    const picked = { ...call, args: [callOf('when', condition, callOf('array', value)), TRUE] };
    return callOf('get item', picked, literal(0, 'integer'));
  }
  const isPercentile = name.startsWith('percentile_') && name.endsWith(' within group');
  const mainArgument = isPercentile ? 1 : 0;
  const isConstant = (arg: Syntax, i: number): boolean =>
    i < mainArgument || arg.kind === 'literal' || (/percentile/.test(name) && i === 1);
  return {
    ...call,
    args: args.map((arg, i) =>
      i !== mainArgument && isConstant(arg, i) ? arg : callOf('when', condition, arg),
    ),
  };
}

function takeCondition(tokens: Tokens): Syntax {
  return tokens.bracketed(() => {
    tokens.expect('WHERE');
    return takeExpression(tokens);
  });
}

export function acceptCallClauses(tokens: Tokens, bare: CallSyntax): Syntax {
  const ordered = tokens.accept('WITHIN', 'GROUP') ? takeWithinGroup(tokens, bare) : bare;
  const early = acceptNullTreatment(tokens, ordered);
  const hasFilter = tokens.sees('FILTER', '(') && tokens.accept('FILTER');
  const condition = hasFilter ? takeCondition(tokens) : undefined;
  const call = early === ordered ? acceptNullTreatment(tokens, ordered) : early;
  return condition ? filtered(call, condition) : call;
}
