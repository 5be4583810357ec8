import type { Direction } from '../compute/sort-rows.ts';
import type { DataType } from '../types/data-type.ts';
import type { Value } from '../types/values/value.ts';
import { positionOfId } from './field-index.ts';
import { nullsOf } from './nulls.ts';
import type { Nulls } from './nulls.ts';

/** What a column says of itself beyond its type, such as the categories of an index. Plain data. */
export type Metadata = Readonly<Record<string, unknown>>;

/** A column of a plan's output. Expressions refer to it by id, so names may repeat or change. */
export interface Field extends Nulls {
  readonly id: number;
  readonly name: string;
  readonly type: DataType;
  readonly metadata?: Metadata;
  /** The table name or alias by which `t.name` finds it. */
  readonly qualifier?: string;
  /** Dropped from the table, but still within reach of a filter or sort that names it. */
  readonly hidden?: boolean;
  /** For a copy made by an alias or a self-join: the field, and the table, that it is a copy of. */
  readonly original?: { readonly id: number; readonly frame?: number };
}

interface Typed extends Nulls {
  readonly type: DataType;
}

export interface FieldRef extends Typed {
  readonly kind: 'field';
  readonly id: number;
}

export interface Literal extends Typed {
  readonly kind: 'literal';
  readonly value: Value;
}

/** An operator, cast, function or ML kernel, with arguments already of the types that it takes. */
export interface Call extends Typed {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expr[];
  /** Plain data that the function needs besides its arguments, such as a model's weights. */
  readonly data?: unknown;
}

/** A function of a group's rows. Only an aggregation or a window computes it. */
export interface AggregateExpr extends Omit<Call, 'kind'> {
  readonly kind: 'aggregate';
  /** Whether rows with the same arguments count once. */
  readonly distinct: boolean;
}

/** The rows that an aggregate sees, from the current one. Either end may be infinite. */
export interface WindowFrame {
  readonly unit: 'rows' | 'range';
  readonly start: number;
  readonly end: number;
  /** What the ends count, where they were written as intervals. */
  readonly counts?: 'months' | 'micros';
}

/** An aggregate, or a function such as `rank`, over the rows that have the same keys. */
export interface WindowExpr extends Typed {
  readonly kind: 'window';
  /** Walks visit its arguments but not itself, so that an aggregate here is not taken for a group's. */
  readonly function: AggregateExpr | Call;
  readonly keys: readonly Expr[];
  readonly order: readonly Expr[];
  /** One for each of `order`. */
  readonly directions: readonly Direction[];
  readonly frame: WindowFrame;
}

/** A lambda's parameter. No field has its id, and it has a value only within that lambda. */
export interface Variable extends Typed {
  readonly kind: 'variable';
  readonly id: number;
  readonly name: string;
}

/** An argument such as `x -> x + 1`, which the function that takes it applies. Its type is its body's. */
export interface Lambda extends Typed {
  readonly kind: 'lambda';
  readonly variables: readonly Variable[];
  readonly body: Expr;
}

/** A checked, typed expression. Walk it with `childrenOf` and `mapChildren`. */
export type Expr = FieldRef | Literal | Call | AggregateExpr | WindowExpr | Lambda | Variable;

// The page and the driver both make fields, so each thread counts from a start of its own.
let lastFieldId = Math.floor(Math.random() * 2 ** 20) * 2 ** 32;

export function newField(name: string, typed: Typed, metadata?: Metadata): Field {
  return {
    id: ++lastFieldId,
    name,
    type: typed.type,
    ...nullsOf(typed),
    ...(metadata && { metadata }),
  };
}

export function newVariable(name: string, typed: Typed): Variable {
  return { kind: 'variable', id: ++lastFieldId, name, type: typed.type, ...nullsOf(typed) };
}

export function refTo({ id, type, nullable, parts }: Field): FieldRef {
  return { kind: 'field', id, type, nullable, ...(parts && { parts }) };
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null };
}

export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'field':
    case 'literal':
    case 'variable':
      return [];
    case 'call':
    case 'aggregate':
      return expr.args;
    case 'window':
      return [...expr.function.args, ...expr.keys, ...expr.order];
    case 'lambda':
      return [expr.body];
  }
}

/** Replaces each child by one of the same type. If none changes, it gives `expr` itself. */
export function mapChildren(expr: Expr, map: (child: Expr) => Expr): Expr {
  let isChanged = false;
  const mapChild = (child: Expr): Expr => {
    const mapped = map(child);
    isChanged ||= mapped !== child;
    return mapped;
  };
  const rebuilt = rebuild(expr, mapChild);
  return isChanged ? rebuilt : expr;
}

function rebuild(expr: Expr, map: (child: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'field':
    case 'literal':
    case 'variable':
      return expr;
    case 'call':
    case 'aggregate':
      return { ...expr, args: expr.args.map(map) };
    case 'window':
      return {
        ...expr,
        function: { ...expr.function, args: expr.function.args.map(map) },
        keys: expr.keys.map(map),
        order: expr.order.map(map),
      };
    case 'lambda':
      return { ...expr, body: map(expr.body) };
  }
}

export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || childrenOf(expr).some((child) => someExpr(child, test));
}

/** Replaces the outermost parts for which `replace` gives something. */
export function replaceExpr(expr: Expr, replace: (expr: Expr) => Expr | undefined): Expr {
  return replace(expr) ?? mapChildren(expr, (child) => replaceExpr(child, replace));
}

/** The ids of the fields that the expressions read, once for each mention. */
export function fieldIds(exprs: readonly Expr[]): number[] {
  const ids: number[] = [];
  const visit = (expr: Expr): void => {
    if (expr.kind === 'field') ids.push(expr.id);
    else childrenOf(expr).forEach(visit);
  };
  exprs.forEach(visit);
  return ids;
}

export function readsOnly(expr: Expr, fields: readonly Field[]): boolean {
  return fieldIds([expr]).every((id) => positionOfId(fields, id) >= 0);
}

/** Rewrites an expression over `fields` as one over whatever `exprs`, which make them, read. */
export function substitute(expr: Expr, fields: readonly Field[], exprs: readonly Expr[]): Expr {
  return replaceExpr(expr, (part) =>
    part.kind === 'field' ? exprs[positionOfId(fields, part.id)] : undefined,
  );
}

/** Whether two expressions are written alike, but for the names of their lambdas' variables. */
export function sameExpr(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.kind === 'field' || a.kind === 'variable') return b.kind === a.kind && a.id === b.id;
  if (a.kind === 'lambda') return b.kind === 'lambda' && sameLambda(a, b);
  if (a.kind === 'literal') return sameData(a, b);
  if (a.kind === 'window') {
    return (
      b.kind === 'window' &&
      sameExpr(a.function, b.function) &&
      sameWindowOrder(a, b) &&
      sameData(a.frame, b.frame)
    );
  }
  return (
    b.kind === a.kind &&
    a.name === b.name &&
    a.type === b.type &&
    (a.kind === 'aggregate' && a.distinct) === (b.kind === 'aggregate' && b.distinct) &&
    sameData(a.data, b.data) &&
    sameExprs(a.args, b.args)
  );
}

/** Whether one sort of the rows serves both windows. */
export function sameWindowOrder(a: WindowExpr, b: WindowExpr): boolean {
  return (
    sameExprs(a.keys, b.keys) && sameExprs(a.order, b.order) && sameData(a.directions, b.directions)
  );
}

function sameExprs(a: readonly Expr[], b: readonly Expr[]): boolean {
  return a.length === b.length && a.every((expr, i) => sameExpr(expr, b[i]));
}

function sameLambda(a: Lambda, b: Lambda): boolean {
  if (a.variables.length !== b.variables.length) return false;
  const renamed = replaceExpr(b.body, (part) =>
    part.kind === 'variable'
      ? a.variables[b.variables.findIndex(({ id }) => id === part.id)]
      : undefined,
  );
  return sameExpr(a.body, renamed);
}

function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => sameData(value, (b as Record<string, unknown>)[key]))
  );
}
