import { PercikError } from '../../common/errors.ts';
import {
  arrayOf,
  containsMap,
  decimalOf,
  decimalParts,
  definitionOfType,
  elementType,
  isArray,
  isDecimal,
  isFloating,
  isIntegral,
  isMap,
  isNested,
  isNumeric,
  isStruct,
  isTemporal,
  mapOf,
  mapParts,
  MAX_PRECISION,
  structFields,
  structOf,
} from '../types/data-type.ts';
import type { DataType, DecimalType } from '../types/data-type.ts';
import { parseNamedTime } from '../types/values/calendar.ts';
import { canCast, caster } from '../types/values/cast.ts';
import { isSpan, widerSpan } from '../types/values/interval.ts';
import { literal } from './expr.ts';
import type { Expr } from './expr.ts';

/** Thrown where the text of the expression is not at hand; `resolve` adds it. */
export class ArgumentError extends PercikError {
  constructor(complaint: string) {
    super('TYPE_MISMATCH', complaint);
  }
}

/** The precision of a decimal that is given none. */
const DEFAULT_DIGITS = 10;

function castMayGiveNull(from: DataType, to: DataType): boolean {
  if (to === 'string' || to === 'binary') return false;
  if (from === 'string') return true;
  if (isSpan(from) || isSpan(to)) return false;
  if (from === 'date') return to !== 'timestamp';
  if (isDecimal(to)) return widerType(from, to) !== to;
  if (to === 'timestamp') return isFloating(from);
  return isIntegral(to) && (isFloating(from) || isDecimal(from) || from === 'timestamp');
}

/** A very small decimal is written with an exponent, but not in ANSI mode. */
function printsByMode(from: DataType, to: DataType): boolean {
  return to === 'string' && isDecimal(from) && decimalParts(from).scale > 6;
}

export function castTo(expr: Expr, type: DataType): Expr {
  if (expr.type === type) return expr;
  if (!canCast(expr.type, type)) {
    throw new ArgumentError(`${expr.type} cannot be cast to ${type}. Choose another type.`);
  }
  if (expr.kind === 'literal' && typeof expr.value === 'string' && isTemporal(type)) {
    const named = parseNamedTime(expr.value, type);
    if (named !== null) return literal(named, type);
  }
  if (expr.kind === 'literal' && !printsByMode(expr.type, type)) {
    // A constant that fits gives the same value in either mode, so it is cast here and now.
    const value = expr.value === null ? null : caster(expr.type, type, true)(expr.value);
    if (expr.value === null || (value !== null && !isNested(type))) return literal(value, type);
  }
  const nullable = expr.nullable || castMayGiveNull(expr.type, type);
  const parts = isNested(type) && widerType(expr.type, type) === type && expr.parts;
  return { kind: 'call', name: 'cast', args: [expr], type, nullable, ...(parts && { parts }) };
}

/** Refuses what cannot be compared or sorted. */
export function checkOrdered<Typed extends Pick<Expr, 'type'>>(typed: Typed): Typed {
  if (!containsMap(typed.type)) return typed;
  throw new ArgumentError(
    `maps have no order, so a ${typed.type} cannot be compared or sorted. Use its values, or map_entries.`,
  );
}

export function allOrdered(exprs: readonly Expr[]): Expr[] {
  return exprs.map(checkOrdered);
}

export function asDecimalType(type: DataType): DecimalType {
  return isDecimal(type)
    ? type
    : decimalOf(definitionOfType(type).range?.digits ?? DEFAULT_DIGITS, 0);
}

/** The type that holds values of both, by Spark 3's rules, or `undefined`. */
export function widerType(a: DataType, b: DataType): DataType | undefined {
  if (a === b || b === 'void') return a;
  if (a === 'void') return b;
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (isTemporal(a) && isTemporal(b)) return 'timestamp';
  if (isSpan(a) && isSpan(b)) return widerSpan(a, b);
  if (a === 'string' || b === 'string') {
    return [a, b].some((type) => isNumeric(type) || isTemporal(type) || isSpan(type))
      ? 'string'
      : undefined;
  }
  if (isArray(a) && isArray(b)) {
    const element = widerType(elementType(a), elementType(b));
    return element && arrayOf(element);
  }
  if (isMap(a) && isMap(b)) {
    const key = widerType(mapParts(a).key, mapParts(b).key);
    const value = widerType(mapParts(a).value, mapParts(b).value);
    return key && value && mapOf(key, value);
  }
  if (!isStruct(a) || !isStruct(b)) return undefined;
  const others = structFields(b);
  const fields = structFields(a).flatMap(({ name, type }, i, { length }) => {
    const wider = length === others.length && widerType(type, others[i].type);
    return wider ? { name, type: wider } : [];
  });
  return fields.length === others.length ? structOf(fields) : undefined;
}

function widerNumber(a: DataType, b: DataType): DataType {
  const rankOfA = definitionOfType(a).rank;
  const rankOfB = definitionOfType(b).rank;
  if (rankOfA !== undefined && rankOfB !== undefined) return rankOfA > rankOfB ? a : b;
  if (isFloating(a) || isFloating(b)) return 'double';
  const parts = [a, b].map((type) => decimalParts(asDecimalType(type)));
  const whole = Math.max(...parts.map(({ precision, scale }) => precision - scale));
  const scale = Math.min(Math.max(parts[0].scale, parts[1].scale), MAX_PRECISION - whole);
  return decimalOf(whole + scale, scale);
}

/** Casts all to the one type that holds them. */
export function unify(exprs: readonly Expr[]): Expr[] {
  // Text first, since it absorbs types that have no common type among themselves.
  const start = exprs.some(({ type }) => type === 'string') ? 'string' : 'void';
  const common = exprs.reduce<DataType>((sofar, { type }) => {
    const wider = widerType(sofar, type);
    if (wider) return wider;
    throw new ArgumentError(`it mixes ${sofar} with ${type}. Cast one of them.`);
  }, start);
  return exprs.map((expr) => castTo(expr, common));
}

/** Casts the two sides of a comparison, where text takes the type of the other side. */
export function comparable([left, right]: readonly Expr[]): Expr[] {
  const other = left.type === 'string' ? right.type : left.type;
  const withText = left.type === 'string' || right.type === 'string';
  if (!withText || other === 'void' || isNested(other)) return allOrdered(unify([left, right]));
  return [left, right].map((side) => castTo(side, isDecimal(other) ? 'double' : other));
}
