import type { Batch } from '../columns/column.ts';
import type { Call, Expr, Field } from '../expressions/expr.ts';
import type { Source } from './source.ts';
import type { Direction } from '../compute/sort-rows.ts';
import type { RddPlan } from './rdd-plan.ts';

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

export interface FromRdd extends Node {
  readonly kind: 'rdd';
  readonly rdd: RddPlan;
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
  /** What the rows say, of the table below the aggregation. */
  readonly summary: { readonly statistics: readonly string[]; readonly fields: readonly Field[] };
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
  /** Then each row comes `high` times on average. */
  readonly withReplacement?: boolean;
  /** For a part of a `randomSplit`. */
  readonly split?: { readonly weights: readonly number[]; readonly index: number };
}

export interface Limit extends Unary {
  readonly kind: 'limit';
  readonly offset: number;
  /** May be infinite. */
  readonly count: number;
}

/** By the hash of `keys`; or with none, by dealing rows out or only by merging partitions. */
export interface Repartition extends Unary {
  readonly kind: 'repartition';
  readonly keys: readonly Expr[];
  /** Left out, it follows from the number of rows. */
  readonly count: number | undefined;
  readonly shuffles: boolean;
}

/** `mark` gives each left row once, with one more field that says whether it has a match. */
export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'mark';

export interface Join extends Node {
  readonly kind: 'join';
  readonly inputs: readonly Plan[];
  readonly how: JoinKind;
  readonly condition: Expr | undefined;
}

/** Computes calls of `over` that share their keys and order. */
export interface Windowed extends Unary {
  readonly kind: 'window';
  readonly calls: readonly Call[];
  readonly results: readonly Field[];
}

export interface Generate extends Unary {
  readonly kind: 'generate';
  readonly generator: Call;
  readonly results: readonly Field[];
}

export interface Union extends Node {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  /** For each input, the ids of the fields that fill the output. */
  readonly columns: readonly (readonly number[])[];
}

/** These only choose or order rows. */
export type RowPicker = Filter | Distinct | Sort | Sample | Limit | Repartition;

/** These give any selection of their inputs' fields and of those that they add. */
export type Selective = RowPicker | Join | Windowed | Generate;

/** A query, as plain data. */
export type Plan =
  Scan | Values | Range | FromRdd | Project | Aggregate | Expand | Union | Cache | Selective;

export function isRowPicker(plan: Plan): plan is RowPicker {
  return ['filter', 'distinct', 'sort', 'sample', 'limit', 'repartition'].includes(plan.kind);
}

export function isSelective(plan: Plan): plan is Selective {
  return isRowPicker(plan) || ['join', 'window', 'generate'].includes(plan.kind);
}

export function inputsOf(plan: Plan): readonly Plan[] {
  return 'input' in plan ? [plan.input] : 'inputs' in plan ? plan.inputs : [];
}

export function mapInputs(plan: Plan, change: (input: Plan, index: number) => Plan): Plan {
  const given = inputsOf(plan);
  const inputs = given.map((input, index) => change(input, index));
  if (inputs.every((input, index) => input === given[index])) return plan;
  return { ...plan, ...('input' in plan ? { input: inputs[0] } : { inputs }) };
}

const identities = new WeakMap<Plan, number>();
let lastIdentity = 0;

/** A number that stands for this very plan, in data that must stay plain. */
export function identityOf(plan: Plan): number {
  if (!identities.has(plan)) identities.set(plan, ++lastIdentity);
  return identities.get(plan) as number;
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
    case 'join':
      return plan.condition ? [plan.condition] : [];
    case 'window':
      return plan.calls;
    case 'generate':
      return [plan.generator];
    case 'distinct':
    case 'repartition':
    case 'sort':
      return plan.keys;
    default:
      return [];
  }
}

export function idsOf(fields: readonly Field[]): number[] {
  return fields.map(({ id }) => id);
}
