import { unsupported } from '../common/errors.ts';
import { castTo } from '../engine/expressions/coerce.ts';
import { definitionOf } from '../engine/expressions/definitions.ts';
import { paramAt } from '../engine/expressions/params.ts';
import { sameExpr } from '../engine/expressions/expr.ts';
import type { Expr, Lambda, Literal, WindowExpr } from '../engine/expressions/expr.ts';
import { IN_TURN } from '../engine/expressions/shallow.ts';
import { IGNORE_NULLS } from '../engine/expressions/syntax.ts';
import type { Direction } from '../engine/compute/sort-rows.ts';
import { isIntegral, isTemporal } from '../engine/types/data-type.ts';
import { DISTINCT_FORMS, SPECIAL_CALLS } from './calls.ts';
import type { AnyCall } from './calls.ts';
import { litOf, plainOf, quotedName } from './literals.ts';
import { binary, F, lambda, member, method, text, unary, value } from './python/code.ts';
import type { Code } from './python/code.ts';

const COMPARISONS = new Map(
  Object.entries({ '=': '==', '<': '<', '<=': '<=', '>': '>', '>=': '>=' }),
);
const CONNECTIVES = new Map(Object.entries({ and: '&', or: '|' }));

function signOf(name: string): string | undefined {
  return /^numeric (.)$/.exec(name)?.[1] ?? COMPARISONS.get(name) ?? CONNECTIVES.get(name);
}

/** Whether Spark has a counterpart of a call, whatever its arguments are. */
export function isTranslatable(call: AnyCall): boolean {
  const { name } = call;
  if (call.data === IGNORE_NULLS) return false;
  if (call.kind === 'aggregate' && call.distinct) return DISTINCT_FORMS.has(name);
  return (
    name === IN_TURN ||
    signOf(name) !== undefined ||
    Object.hasOwn(SPECIAL_CALLS, name) ||
    definitionOf(name).doc !== undefined
  );
}

/** A column's name as `F.col` takes it, in which a dot would mean a member. */
export function reference(name: string): string {
  return text(/[.`]|^\*?$/.test(name) ? quotedName(name) : name);
}

/** The whole number behind a cast to double, which Spark would add by itself. */
function unwidened(expr: Expr): Expr {
  const isWidening = isCall(expr, 'cast') && expr.type === 'double';
  return isWidening && isIntegral(expr.args[0].type) ? expr.args[0] : expr;
}

export function isCall(expr: Expr, name: string): expr is AnyCall {
  return (expr.kind === 'call' || expr.kind === 'aggregate') && expr.name === name;
}

export function inOrder(key: Code, { descending, nullsFirst }: Direction): Code {
  const nulls = nullsFirst === !descending ? '' : `_nulls_${nullsFirst ? 'first' : 'last'}`;
  return descending || nulls ? F(`${descending ? 'desc' : 'asc'}${nulls}`, key) : key;
}

/** Writes expressions over the columns of one table. */
export class Expressions {
  /** The code that stands for each variable, of a lambda or of a deep expression's steps. */
  readonly #variables = new Map<number, Code>();
  #lambdaDepth = 0;

  constructor(readonly nameOf: (id: number) => string) {}

  column(expr: Expr): Code {
    if (expr.kind === 'field') return F('col', reference(this.nameOf(expr.id)));
    if (expr.kind === 'literal') return litOf(expr);
    if (expr.kind === 'window') return this.#over(expr);
    if (expr.kind === 'variable') return this.#variables.get(expr.id) ?? expr.name;
    if (expr.kind === 'lambda') return this.#lambda(expr);
    if (expr.name === IN_TURN) return this.#inTurn(expr);
    const distinctForm =
      expr.kind === 'aggregate' && expr.distinct && DISTINCT_FORMS.get(expr.name);
    if (distinctForm) return F(distinctForm, ...expr.args.map((arg) => this.named(arg)));
    const sign = signOf(expr.name);
    if (sign) return this.#operator(expr, sign);
    return Object.hasOwn(SPECIAL_CALLS, expr.name)
      ? SPECIAL_CALLS[expr.name](expr, this)
      : this.function(expr);
  }

  /** Where PySpark takes a string for a column's name. */
  named(expr: Expr): Code {
    return expr.kind === 'field' ? reference(this.nameOf(expr.id)) : this.column(expr);
  }

  /** Where PySpark takes a string for a value. */
  operand(expr: Expr): Code {
    return plainOf(expr) ?? this.column(expr);
  }

  function({ name, args }: Pick<AnyCall, 'name' | 'args'>): Code {
    const { params } = definitionOf(name);
    const written = args.map((arg, i) =>
      paramAt(params, i)?.isPlain ? plainOf(arg) : this.named(arg),
    );
    // SQL takes a column in places where PySpark's function takes only a value.
    return written.every((arg) => arg !== undefined)
      ? F(name, ...written)
      : F('call_function', text(name), ...args.map((arg) => this.named(arg)));
  }

  /** The two sides of an operator, without the casts that Spark would add by itself. */
  sides([left, right]: readonly Expr[], isDivision = false): [Code, Code] {
    const first = left.kind === 'literal' ? left : unwidened(left);
    const second = first === left || isDivision ? unwidened(right) : right;
    const isLong = second.kind === 'literal' && second.type === 'long' && second.value !== null;
    return [this.column(first), isLong ? value(second.value) : this.operand(second)];
  }

  /** Variables are named by their depth, since a user's names might hide `F` or one another. */
  #lambda({ variables, body }: Lambda): Code {
    const suffix = ++this.#lambdaDepth > 1 ? this.#lambdaDepth : '';
    const names = variables.map((_, i) => `${'xyz'[i]}${suffix}`);
    variables.forEach(({ id }, i) => this.#variables.set(id, names[i]));
    const code = this.column(body);
    this.#lambdaDepth--;
    return lambda(names, code);
  }

  #inTurn({ args: [first, ...steps] }: AnyCall): Code {
    return (steps as Lambda[]).reduce((code, { variables, body }) => {
      this.#variables.set(variables[0].id, code);
      return this.column(body);
    }, this.column(first));
  }

  #operator({ args, type }: AnyCall, sign: string): Code {
    const [left, right] = args;
    if (sign === '*' && type === left.type && Number((right as Literal).value) === -1)
      return unary('-', this.column(left));
    const counted = unwidened(right);
    const isMean =
      sign === '/' &&
      isCall(left, 'sum') &&
      isCall(counted, 'count') &&
      ![left, counted].some((part) => part.kind === 'aggregate' && part.distinct) &&
      sameExpr(unwidened(left.args[0]), unwidened(counted.args[0]));
    if (isMean) return F('avg', this.named(counted.args[0]));
    const [first, second] = this.sides(args, sign === '/');
    return args
      .slice(2)
      .reduce((chain, arg) => binary(chain, sign, this.operand(arg)), binary(first, sign, second));
  }

  #over({ function: call, keys, order, directions, frame }: WindowExpr): Code {
    const { unit, start, end, counts } = frame;
    // PySpark's range of days needs the days as numbers.
    const countsDays =
      unit === 'range' &&
      [start, end].some((offset) => Number.isFinite(offset) && offset !== 0) &&
      order[0].type === 'date';
    if (counts === 'months' || (counts && !isTemporal(order[0].type)))
      throw unsupported(
        'a way to write this frame of intervals in PySpark',
        'Bound it by days or less, and order it by a time.',
      );
    const measured = (key: Expr): Code => {
      if (counts) return F('unix_micros', this.column(castTo(key, 'timestamp')));
      return countsDays ? F('unix_date', this.named(key)) : this.named(key);
    };
    const orders = order.map((key, i) => inOrder(measured(key), directions[i]));
    let window: Code = 'Window';
    if (keys.length > 0 || orders.length === 0)
      window = method(window, 'partitionBy', ...keys.map((key) => this.named(key)));
    if (orders.length > 0) window = method(window, 'orderBy', ...orders);
    const isUsual =
      unit === 'range' && start === -Infinity && end === (orders.length > 0 ? 0 : Infinity);
    const bound = (offset: number): Code =>
      Number.isFinite(offset)
        ? offset === 0
          ? member('Window', 'currentRow')
          : value(offset)
        : member('Window', offset < 0 ? 'unboundedPreceding' : 'unboundedFollowing');
    if (!isUsual && (call.kind === 'aggregate' || call.name === 'nth_value'))
      window = method(window, `${unit}Between`, bound(start), bound(end));
    return method(this.column(call), 'over', window);
  }
}
