import { checkOptions, invalidArgument } from '../../common/arguments.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import { literal } from './expr.ts';
import type { Literal, Metadata } from './expr.ts';
import { printSyntax } from './print.ts';
import { callOf, connected } from './syntax.ts';
import type { Syntax } from './syntax.ts';
import { parseType } from '../types/parse-type.ts';
import type { TypeLike } from '../types/parse-type.ts';
import type { DataType } from '../types/data-type.ts';
import { describeJs, fromJs, inferType } from '../types/values/from-js.ts';
import type { Cell } from '../types/values/to-js.ts';
import type { WindowSpec } from './window-spec.ts';

/** A column, or the name of one. */
export type ColumnOrName = Column | string;

/** Columns or their names, one by one or in arrays. */
export type Columns = (ColumnOrName | readonly ColumnOrName[])[];

/** A column, or a constant. */
export type ColumnOrValue = Column | Cell;

/** An expression over the columns of a row. Where Python has an operator, this has a method. */
export class Column {
  static {
    refuseSurplusArguments(this, {
      variadic: ['alias', 'dropFields', 'name', 'isin'],
      advice: {
        and: 'Chain the calls: a.and(b).and(c).',
        or: 'Chain the calls: a.or(b).or(c).',
        eq: 'To compare with several values, use isin().',
        when: 'Give the value for all other rows to otherwise().',
      },
    });
  }

  /** @internal */
  readonly syntax: Syntax;

  /** @internal */
  constructor(syntax: Syntax) {
    this.syntax = syntax;
  }

  plus(other: ColumnOrValue): Column {
    return this.#apply('+', other);
  }

  minus(other: ColumnOrValue): Column {
    return this.#apply('-', other);
  }

  times(other: ColumnOrValue): Column {
    return this.#apply('*', other);
  }

  /** True division: whole numbers give a double. Division by zero gives null. */
  div(other: ColumnOrValue): Column {
    return this.#apply('/', other);
  }

  /** The remainder, with the sign of this column. */
  mod(other: ColumnOrValue): Column {
    return this.#apply('%', other);
  }

  negate(): Column {
    return this.#apply('negative');
  }

  bitwiseAND(other: ColumnOrValue): Column {
    return this.#apply('&', other);
  }

  bitwiseOR(other: ColumnOrValue): Column {
    return this.#apply('|', other);
  }

  bitwiseXOR(other: ColumnOrValue): Column {
    return this.#apply('^', other);
  }

  eq(other: ColumnOrValue): Column {
    return this.#apply('=', other);
  }

  neq(other: ColumnOrValue): Column {
    return this.eq(other).not();
  }

  /** Like `eq`, but null equals null, and the result is never null. */
  eqNullSafe(other: ColumnOrValue): Column {
    return this.#apply('<=>', other);
  }

  gt(other: ColumnOrValue): Column {
    return this.#apply('>', other);
  }

  geq(other: ColumnOrValue): Column {
    return this.#apply('>=', other);
  }

  lt(other: ColumnOrValue): Column {
    return this.#apply('<', other);
  }

  leq(other: ColumnOrValue): Column {
    return this.#apply('<=', other);
  }

  /** Both bounds are included. */
  between(lower: ColumnOrValue, upper: ColumnOrValue): Column {
    return this.geq(lower).and(this.leq(upper));
  }

  isin(...values: (ColumnOrValue | readonly ColumnOrValue[])[]): Column {
    return new Column({
      kind: 'call',
      name: 'in',
      args: [this.syntax, ...(values as unknown[]).flat().map(valueSyntax)],
    });
  }

  and(other: ColumnOrValue): Column {
    return new Column(connected('and', [this.syntax, valueSyntax(other)]));
  }

  or(other: ColumnOrValue): Column {
    return new Column(connected('or', [this.syntax, valueSyntax(other)]));
  }

  not(): Column {
    return this.#apply('not');
  }

  isNull(): Column {
    return this.#apply('isnull');
  }

  isNotNull(): Column {
    return this.#apply('isnotnull');
  }

  isNaN(): Column {
    return this.#apply('isnan');
  }

  contains(part: Column | string): Column {
    return this.#apply('contains', part);
  }

  startswith(part: Column | string): Column {
    return this.#apply('startswith', part);
  }

  endswith(part: Column | string): Column {
    return this.#apply('endswith', part);
  }

  /** SQL's LIKE, where `%` is any run of characters and `_` any one. */
  like(pattern: string): Column {
    return this.#apply('like', pattern);
  }

  ilike(pattern: string): Column {
    return this.#apply('ilike', pattern);
  }

  /** Whether a regular expression, in Java's dialect, matches anywhere. */
  rlike(pattern: string): Column {
    return this.#apply('rlike', pattern);
  }

  /** `length` characters from a position that counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#apply('substr', start, length);
  }

  /** An aggregate or a ranking function, over the rows of a window. */
  over(window: WindowSpec): Column {
    if (window?.syntax?.keys)
      return new Column({ kind: 'over', input: this.syntax, window: window.syntax });
    throw invalidArgument(
      'over() takes a window, such as Window.partitionBy("city").orderBy("day").',
    );
  }

  /** An element of an array or vector, counted from 0, or a member of a struct. */
  getItem(key: Column | number | string): Column {
    return this.#apply('get item', key);
  }

  getField(name: string): Column {
    return this.#apply('struct member', name);
  }

  /** The struct with a field added or replaced. A name with dots reaches into the structs within. */
  withField(fieldName: string, col: Column): Column {
    const paths = [checkName(fieldName)];
    return new Column({ ...callOf('update fields', this.syntax, columnSyntax(col)), data: paths });
  }

  /** The struct without these fields. A name that it lacks is passed over. */
  dropFields(...fieldNames: string[]): Column {
    return new Column({ ...callOf('update fields', this.syntax), data: fieldNames.map(checkName) });
  }

  /** Adds a branch to `F.when`. */
  when(condition: Column, value: ColumnOrValue): Column {
    const args = [...this.#branches('when'), valueSyntax(condition), valueSyntax(value)];
    return new Column({ kind: 'call', name: 'when', args });
  }

  /** Ends `F.when` with the value for all other rows. */
  otherwise(value: ColumnOrValue): Column {
    const args = [...this.#branches('otherwise'), valueSyntax(value)];
    return new Column({ kind: 'call', name: 'when', args });
  }

  /** A value that does not fit becomes null, or in ANSI mode an error. */
  cast(type: TypeLike): Column {
    return new Column({ kind: 'cast', input: this.syntax, type: parseType(type) });
  }

  /** The same as `cast`. */
  astype(dataType: Parameters<Column['cast']>[0]): Column {
    return this.cast(dataType);
  }

  /** Gives null for a value that does not fit, even in ANSI mode. */
  try_cast(type: TypeLike): Column {
    return new Column({
      kind: 'call',
      name: 'try_cast',
      args: [this.syntax],
      data: parseType(type),
    });
  }

  /** Names the column. A generator such as `posexplode` takes a name for each that it makes. */
  alias(
    ...alias: string[] | [...names: string[], options: { metadata?: Metadata } | undefined]
  ): Column {
    const hasOptions = alias.length > 1 && typeof alias.at(-1) !== 'string';
    const options = (hasOptions ? alias.pop() : undefined) ?? {};
    checkOptions('alias', options, ['metadata']);
    const { metadata } = options as { metadata?: Metadata };
    const name = checkName(alias.pop());
    const earlierNames = alias.map(checkName);
    return new Column({ kind: 'alias', input: this.syntax, name, earlierNames, metadata });
  }

  /** The same as `alias`. */
  name(...alias: Parameters<Column['alias']>): Column {
    return this.alias(...alias);
  }

  /** What `f` makes of this column, so that your own functions can join a chain of calls. */
  transform(f: (column: Column) => Column): Column {
    const result: unknown = typeof f === 'function' && f(this);
    if (result instanceof Column) return result;
    throw invalidArgument('transform() takes a function that returns a column, such as F.upper.');
  }

  asc(): Column {
    return this.#order(false, true);
  }

  desc(): Column {
    return this.#order(true, false);
  }

  asc_nulls_first(): Column {
    return this.#order(false, true);
  }

  asc_nulls_last(): Column {
    return this.#order(false, false);
  }

  desc_nulls_first(): Column {
    return this.#order(true, true);
  }

  desc_nulls_last(): Column {
    return this.#order(true, false);
  }

  toString(): string {
    return `Column<'${printSyntax(this.syntax)}'>`;
  }

  /** Without this, `col > 3` would be false in silence. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.toString();
    throw invalidArgument(
      `JavaScript's operators do not work on ${this.toString()}. ` +
        `Use its methods: gt, lt, eq, plus, minus, times, div, and, or.`,
    );
  }

  #apply(name: string, ...others: ColumnOrValue[]): Column {
    return new Column(callOf(name, this.syntax, ...others.map(valueSyntax)));
  }

  #order(descending: boolean, nullsFirst: boolean): Column {
    const input = this.syntax.kind === 'order' ? this.syntax.input : this.syntax;
    return new Column({ kind: 'order', input, direction: { descending, nullsFirst } });
  }

  #branches(method: string): readonly Syntax[] {
    const { syntax } = this;
    if (syntax.kind === 'call' && syntax.name === 'when' && syntax.args.length % 2 === 0) {
      return syntax.args;
    }
    throw invalidArgument(`${method}() must follow F.when(), and come before any otherwise().`);
  }
}

function checkName(name: unknown): string {
  if (typeof name === 'string') return name;
  throw invalidArgument(`A column's name must be a string, but it is ${describeJs(name)}.`);
}

export function literalOf(value: unknown): Literal {
  const inferred = inferType([value], 'A constant');
  const fitsInteger = (item: unknown): boolean =>
    Array.isArray(item) ? item.every(fitsInteger) : item == null || item === (Number(item) | 0);
  const isSmall = /^(array<)*long>*$/.test(inferred) && fitsInteger(value);
  const type = isSmall ? (inferred.replace('long', 'integer') as DataType) : inferred;
  return literal(fromJs(type, 'A constant')(value), type);
}

/** Reads an argument in which a string is a constant. */
export function valueSyntax(value: unknown): Syntax {
  if (value === undefined) {
    throw invalidArgument('A value is undefined. Pass null if a missing value is meant.');
  }
  return value instanceof Column ? value.syntax : literalOf(value);
}

/** Reads an argument in which a string names a column. */
export function columnSyntax(column: unknown): Syntax {
  if (column instanceof Column) return column.syntax;
  if (typeof column !== 'string') {
    throw invalidArgument(
      `A column or its name is needed, but got ${describeJs(column)}. ` +
        `Write a name in quotes, or a constant as F.lit(value).`,
    );
  }
  if (column === '*') return { kind: 'star' };
  if (!/.\.\*$/.test(column)) return { kind: 'name', name: column };
  return { kind: 'star', qualifier: column.slice(0, -2) };
}
