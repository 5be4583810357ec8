import type { Batch } from '../columns/column.ts';
import type { Call, Expr, Field } from '../expressions/expr.ts';
import type { Source } from '../formats/source.ts';
import type { Direction } from '../operators/sort-rows.ts';

interface Node {
  readonly output: readonly Field[];
}

interface Unary extends Node {
  readonly input: Plan;
}

export interface Scan extends Node {
  readonly kind: 'scan';
  readonly source: Source;
  /** The source's column behind each output field. */
  readonly columns: readonly number[];
}

export interface Values extends Node {
  readonly kind: 'values';
  readonly partitions: readonly Batch[];
}

export interface Range extends Node {
  readonly kind: 'range';
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly partitions: number;
}

export interface Project extends Unary {
  readonly kind: 'project';
  readonly exprs: readonly Expr[];
}

/** Gives the keys and then the aggregates. */
export interface Aggregate extends Unary {
  readonly kind: 'aggregate';
  readonly keys: readonly Expr[];
  readonly aggregates: readonly Call[];
}

/** Gives, for each row of the input, one row for each list of expressions. */
export interface Expand extends Unary {
  readonly kind: 'expand';
  readonly rows: readonly (readonly Expr[])[];
}

export interface Cache extends Unary {
  readonly kind: 'cache';
  readonly name: string;
}

export interface Filter extends Unary {
  readonly kind: 'filter';
  readonly condition: Expr;
}

/** Keeps the first row for each combination of keys. */
export interface Distinct extends Unary {
  readonly kind: 'distinct';
  readonly keys: readonly Expr[];
}

export interface Sort extends Unary {
  readonly kind: 'sort';
  readonly keys: readonly Expr[];
  readonly directions: readonly Direction[];
  /** Otherwise each partition is sorted on its own. */
  readonly global: boolean;
}

/** Draws a number for each row, and keeps those in `[low, high)`. */
export interface Sample extends Unary {
  readonly kind: 'sample';
  readonly low: number;
  readonly high: number;
  readonly seed: bigint;
}

export interface Limit extends Unary {
  readonly kind: 'limit';
  readonly offset: number;
  /** May be infinite. */
  readonly count: number;
}

/** These only choose or order rows. Their output may be any selection of their input's fields. */
export type RowPicker = Filter | Distinct | Sort | Sample | Limit;

/** A query, as plain data. */
export type Plan = Scan | Values | Range | Project | Aggregate | Expand | Cache | RowPicker;

export function isRowPicker(plan: Plan): plan is RowPicker {
  return ['filter', 'distinct', 'sort', 'sample', 'limit'].includes(plan.kind);
}

export function inputsOf(plan: Plan): readonly Plan[] {
  return 'input' in plan ? [plan.input] : [];
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  if (!('input' in plan)) return plan;
  const input = change(plan.input);
  return input === plan.input ? plan : { ...plan, input };
}

/** The expressions that a node evaluates over its inputs. */
export function exprsOf(plan: Plan): readonly Expr[] {
  switch (plan.kind) {
    case 'project':
      return plan.exprs;
    case 'aggregate':
      return [...plan.keys, ...plan.aggregates];
    case 'expand':
      return plan.rows.flat();
    case 'filter':
      return [plan.condition];
    case 'distinct':
    case 'sort':
      return plan.keys;
    default:
      return [];
  }
}

export function idsOf(fields: readonly Field[]): number[] {
  return fields.map(({ id }) => id);
}
