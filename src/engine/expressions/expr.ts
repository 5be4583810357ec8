import type { DataType } from '../types/data-type.ts';
import type { Value } from '../types/values/value.ts';

/** What a column says of itself beyond its type, such as the categories of an index. Plain data. */
export type Metadata = Readonly<Record<string, unknown>>;

/** A column of a plan's output. Expressions refer to it by id, so names may repeat or change. */
export interface Field {
  readonly id: number;
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly metadata?: Metadata;
  /** The table name or alias by which `t.name` finds it. */
  readonly qualifier?: string;
  /** Dropped from the table, but still within reach of a filter or sort that names it. */
  readonly hidden?: boolean;
  /** For a copy made by an alias or a self-join: the field, and the table, that it is a copy of. */
  readonly original?: { readonly id: number; readonly frame?: number };
}

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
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

/** A checked, typed expression. */
export type Expr = FieldRef | Literal | Call;

// The page and the driver both make fields, so each thread counts from a start of its own.
let lastFieldId = Math.floor(Math.random() * 2 ** 20) * 2 ** 32;

export function newField(name: string, { type, nullable }: Typed, metadata?: Metadata): Field {
  return { id: ++lastFieldId, name, type, nullable, ...(metadata && { metadata }) };
}

export function refTo({ id, type, nullable }: Field): FieldRef {
  return { kind: 'field', id, type, nullable };
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null };
}

export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || (expr.kind === 'call' && expr.args.some((arg) => someExpr(arg, test)));
}

/** Replaces the outermost parts for which `replace` gives something. */
export function replaceExpr(expr: Expr, replace: (expr: Expr) => Expr | undefined): Expr {
  const replaced = replace(expr);
  if (replaced || expr.kind !== 'call') return replaced ?? expr;
  const args = expr.args.map((arg) => replaceExpr(arg, replace));
  return args.every((arg, i) => arg === expr.args[i]) ? expr : { ...expr, args };
}

/** The ids of the fields that the expressions read, once for each mention. */
export function fieldIds(exprs: readonly Expr[]): number[] {
  return exprs.flatMap((expr) => {
    if (expr.kind === 'call') return fieldIds(expr.args);
    return expr.kind === 'field' ? expr.id : [];
  });
}

export function readsOnly(expr: Expr, fields: readonly Field[]): boolean {
  return fieldIds([expr]).every((id) => fields.some((field) => field.id === id));
}

/** Rewrites an expression over `fields` as one over whatever `exprs`, which make them, read. */
export function substitute(expr: Expr, fields: readonly Field[], exprs: readonly Expr[]): Expr {
  return replaceExpr(expr, (part) =>
    part.kind === 'field' ? exprs[fields.findIndex(({ id }) => id === part.id)] : undefined,
  );
}

export function sameExpr(a: Expr, b: Expr): boolean {
  return a.kind === 'field' && b.kind === 'field' ? a.id === b.id : sameData(a, b);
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
