import { readerOf } from '../../columns/read.ts';
import { definitionOf } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import { isNested } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import { isOpaque } from '../expr-traits.ts';

function valueOf(call: Call, ansi: boolean): Value {
  return readerOf(Frame.of({ length: 1, columns: [] }, { ids: [], ansi }).evaluate(call))(0);
}

/** Computes a call of constants now, if that gives the same value in ANSI mode and out of it. */
export function foldConstants(call: Call): Expr {
  if (call.args.some((arg) => arg.kind !== 'literal')) return call;
  const { evaluate, positional } = definitionOf(call.name);
  if (!evaluate || positional || isOpaque(call) || isNested(call.type)) return call;
  try {
    const value = valueOf(call, true);
    return Object.is(value, valueOf(call, false)) ? literal(value, call.type) : call;
  } catch {
    // The error is for run time, when no row may reach this call at all.
    return call;
  }
}
