import type { Direction } from '../../compute/sort-rows.ts';
import type { AggregateExpr, Call, Expr, WindowExpr } from '../../expressions/expr.ts';
import type { JoinKind, Sample } from '../../logical/plan.ts';
import type { DataType } from '../../types/data-type.ts';

interface Giving {
  /** The ids of the fields that it gives. */
  readonly output: readonly number[];
}

/** For an operator that may have to hold its rows, or to know how wide they are. */
interface Reading {
  /** The ids of the fields that it gets. */
  readonly input: readonly number[];
}

export interface FilterOperator extends Reading {
  readonly kind: 'filter';
  readonly condition: Expr;
}

export interface ProjectOperator extends Reading, Giving {
  readonly kind: 'project';
  readonly exprs: readonly Expr[];
}

export interface ExpandOperator extends Giving {
  readonly kind: 'expand';
  readonly rows: readonly (readonly Expr[])[];
  /** Whether the rows that are made of one row stay together. */
  readonly keepsOrder: boolean;
}

export interface SampleOperator
  extends Reading, Pick<Sample, 'low' | 'high' | 'seed' | 'withReplacement'> {
  readonly kind: 'sample';
}

export interface ExplodeOperator extends Reading {
  readonly kind: 'explode';
  readonly generator: Call;
  /** The id of the item, and before it perhaps that of its position. */
  readonly results: readonly number[];
}

/**
 * Gives the keys, and then the aggregates. A `partial` one makes states from rows, a `final` one
 * makes results from states, and a `complete` one does both.
 */
export interface AggregateOperator extends Reading, Giving {
  readonly kind: 'aggregate';
  readonly mode: 'partial' | 'final' | 'complete';
  readonly keys: readonly Expr[];
  readonly aggregates: readonly AggregateExpr[];
}

/** Keeps the first row for each combination of keys. */
export interface DistinctOperator extends Giving {
  readonly kind: 'distinct';
  readonly keys: readonly Expr[];
}

export interface SortOperator extends Reading {
  readonly kind: 'sort';
  readonly keys: readonly Expr[];
  readonly directions: readonly Direction[];
  /** With one, it holds and gives only the first rows. */
  readonly limit?: number;
  /** Whether, of the rows that tie at a limit, it keeps those that Spark would. */
  readonly breaksTiesAsSpark?: boolean;
}

/** Gives the rows from `start` up to `end`, and then asks its input for no more. */
export interface SliceOperator {
  readonly kind: 'slice';
  readonly start: number;
  readonly end: number;
}

export interface WindowOperator extends Reading, Giving {
  readonly kind: 'window';
  readonly calls: readonly WindowExpr[];
  readonly results: readonly number[];
}

/** Looks each row up in a join's build table. */
export interface ProbeOperator {
  readonly kind: 'probe';
  /** The table's place among those of the pipeline. */
  readonly table: number;
  /** As if the rows that flow were the left side, and the table the right. */
  readonly how: Exclude<JoinKind, 'right'>;
  readonly keys: readonly Expr[];
  /** What the condition asks beyond equal keys. */
  readonly rest: Expr | undefined;
  readonly probeFields: readonly { readonly id: number; readonly type: DataType }[];
  readonly buildIds: readonly number[];
  /** The id of the field that a mark join adds. */
  readonly mark: number | undefined;
  /** What the Cluster page calls it. */
  readonly label: string;
}

/** What a task does to the rows of one partition as they pass, as plain data. */
export type RowOperator =
  | FilterOperator
  | ProjectOperator
  | ExpandOperator
  | SampleOperator
  | ExplodeOperator
  | AggregateOperator
  | DistinctOperator
  | SortOperator
  | SliceOperator
  | WindowOperator;

export type Operator = RowOperator | ProbeOperator;

/** Its part of a stage's name. */
export function labelOf(operator: Operator): string {
  if (operator.kind === 'probe') return operator.label;
  if (operator.kind === 'slice') return 'limit';
  const isPartial = operator.kind === 'aggregate' && operator.mode === 'partial';
  return isPartial ? 'partial aggregate' : operator.kind;
}
