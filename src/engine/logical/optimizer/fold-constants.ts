import { valueWithoutRows } from '../../expressions/constants.ts';
import { definitionOf } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { isNested } from '../../types/data-type.ts';
import { isOpaque } from '../expr-traits.ts';

/** Computes a call of constants now, if that gives the same value in ANSI mode and out of it. */
export function foldConstants(call: Call): Expr {
  if (call.args.some((arg) => arg.kind !== 'literal')) return call;
  const { evaluate, positional } = definitionOf(call.name);
  if (!evaluate || positional || isOpaque(call) || isNested(call.type)) return call;
  try {
    const value = valueWithoutRows(call, true);
    return Object.is(value, valueWithoutRows(call, false)) ? literal(value, call.type) : call;
  } catch {
    // The error is for run time, when no row may reach this call at all.
    return call;
  }
}
