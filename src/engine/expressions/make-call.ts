import { isArray, isMap, isNested, isNumeric, isTemporal } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { ArgumentError, castTo } from './coerce.ts';
import { computedIfConstant, NotConstantError } from './constants.ts';
import { definitionOf } from './definitions.ts';
import { literal } from './expr.ts';
import type { Expr } from './expr.ts';
import { paramAt, parseParam, signatureOf } from './params.ts';
import type { Param } from './params.ts';
import { timeFormOf } from './time-forms.ts';

/** Checks and casts the arguments of a function, and works out the type of its result. */
export function makeCall(called: string, given: readonly Expr[], data?: unknown): Expr {
  try {
    return checkedCall(called, given, data);
  } catch (error) {
    // Constants are computed this early only for a function that asks for their values.
    if (!(error instanceof NotConstantError)) throw error;
    return checkedCall(called, given.map(computedIfConstant), data);
  }
}

function checkedCall(called: string, given: readonly Expr[], data: unknown): Expr {
  const definition = definitionOf(called);
  const { name, params, returns, nullable } = definition;
  const timeForm = timeFormOf(name, given);
  if (timeForm) return makeCall(timeForm, given);
  const wrongCount = (): never => {
    const count = `${given.length} ${given.length === 1 ? 'argument' : 'arguments'}`;
    throw new ArgumentError(`it has ${count}. Write it as ${signatureOf(called, params)}.`);
  };
  const missing = params.slice(given.length).map(parseParam);
  if (missing.some(({ optional }) => !optional)) wrongCount();
  const defaults = missing.flatMap(({ fallback }) =>
    fallback === undefined ? [] : literal(fallback, 'integer'),
  );
  const typed = [...given, ...defaults].map((arg, i) =>
    fit(arg, paramAt(params, i) ?? wrongCount()),
  );
  const args = definition.coerce?.(typed, called) ?? typed;
  const rewritten = definition.rewrite?.(args, data);
  if (rewritten) return rewritten;
  const parts = definition.parts?.(args, data);
  const call = {
    name,
    args,
    type: typeof returns === 'function' ? returns(args, data) : (returns ?? args[0].type),
    nullable:
      typeof nullable === 'function'
        ? nullable(args, data)
        : (nullable ?? args.some((arg) => arg.nullable)),
    ...(parts && { parts }),
    ...(data !== undefined && { data }),
  };
  return definition.aggregate
    ? { kind: 'aggregate', ...call, distinct: false }
    : { kind: 'call', ...call };
}

function fit(arg: Expr, { name, type: wanted }: Param): Expr {
  const { type } = arg;
  if (wanted === 'any' || wanted === 'lambda' || wanted === type) return arg;
  if (wanted === 'array') {
    if (isArray(type)) return arg;
    if (type === 'void') return castTo(arg, 'array<void>');
  } else if (wanted === 'map') {
    if (isMap(type)) return arg;
    if (type === 'void') return castTo(arg, 'map<void,void>');
  } else if (wanted === 'numeric') {
    if (isNumeric(type)) return arg;
    if (type === 'string' || type === 'void') return castTo(arg, 'double');
  } else if (castsImplicitly(type, wanted)) {
    return castTo(arg, wanted);
  }
  throw new ArgumentError(
    `its ${name} must be ${wanted === 'double' ? 'numeric' : wanted}, but is ${type}. ` +
      `Cast it, or use another column.`,
  );
}

function castsImplicitly(from: DataType, to: DataType): boolean {
  if (from === 'void') return true;
  if (to === 'string') return !isNested(from);
  if (isNumeric(to)) return isNumeric(from) || from === 'string';
  if (isTemporal(to)) return isTemporal(from) || from === 'string';
  return to === 'binary' && from === 'string';
}
