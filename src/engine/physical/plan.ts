import type { Direction } from '../compute/sort-rows.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import type { Cache, FromRdd, JoinKind, Range, Recursion, Scan, Values } from '../logical/plan.ts';
import type { RowOperator } from './operators/operator.ts';

/** The rows lie in `count` partitions by the hash of some keys. */
export interface HashPartitioning {
  /** For each key, the ids of the fields that hold it. After a join there are several. */
  readonly keys: readonly (readonly number[])[];
  readonly count: number;
}

interface Node {
  readonly output: readonly Field[];
  /** Absent where nothing useful is known of it. */
  readonly partitioning?: HashPartitioning;
}

interface Unary extends Node {
  readonly input: PhysicalPlan;
}

export interface Source extends Node {
  readonly kind: 'source';
  readonly plan: Scan | Values | Range | FromRdd | Cache | Recursion;
  /** A scan skips the partitions that this is sure to empty. */
  readonly condition?: Expr;
}

/** Work on each partition alone. */
export interface Operation extends Unary {
  readonly kind: 'operation';
  readonly operator: RowOperator;
}

/** Where an exchange sends rows. `keys` are ids of fields. */
export type Distribution =
  | { readonly kind: 'single' }
  | { readonly kind: 'roundRobin'; readonly count: number; readonly startsAsSpark?: boolean }
  | { readonly kind: 'hash'; readonly keys: readonly number[]; readonly count: number }
  | {
      readonly kind: 'range';
      readonly keys: readonly number[];
      readonly directions: readonly Direction[];
      readonly count: number;
    };

/** A shuffle, which ends a stage. */
export interface Exchange extends Unary {
  readonly kind: 'exchange';
  readonly distribution: Distribution;
  /** For a hash into one partition: each sender's rows arrive as if from so many that were merged. */
  readonly merges?: number;
}

export interface Coalesce extends Unary {
  readonly kind: 'coalesce';
  readonly count: number;
}

export interface GlobalLimit extends Unary {
  readonly kind: 'limit';
  readonly offset: number;
  readonly count: number;
}

export interface Concatenation extends Node {
  readonly kind: 'union';
  readonly inputs: readonly PhysicalPlan[];
  /** For each input, the ids of the fields that fill the output. */
  readonly columns: readonly (readonly number[])[];
}

/** Rows that stay on the executors once they are made, to be counted or to be read twice. */
export interface Kept extends Unary {
  readonly kind: 'kept';
  /** Otherwise it is freed once it has been shuffled. */
  readonly isShared: boolean;
}

/** A join's build side: one table for each partition, or if it is broadcast one for each executor. */
export interface Build extends Unary {
  readonly kind: 'build';
  readonly keys: readonly number[];
  /** For each key, whether null equals null. */
  readonly nullSafe: readonly boolean[];
  readonly isBroadcast: boolean;
  /** Whether a key's last row is found first, as in Spark's tables. */
  readonly isReversed?: boolean;
}

/** 0 is the left side of a join, and 1 the right. */
export type Side = 0 | 1;

export interface JoinStrategy {
  readonly exchange: 'broadcast' | 'shuffle';
  readonly buildSide: Side;
}

export interface HashJoin extends Node {
  readonly kind: 'join';
  readonly how: JoinKind;
  readonly strategy: JoinStrategy;
  readonly probe: PhysicalPlan;
  readonly probeKeys: readonly Expr[];
  readonly build: Build;
  /** What the condition asks beyond equal keys. */
  readonly rest: Expr | undefined;
  /** The id of the field that a mark join adds. */
  readonly mark: number | undefined;
  readonly isWatched: boolean | undefined;
}

/** Drops rows early that a join further up would find no match for. */
export interface KeyFilter extends Unary {
  readonly kind: 'keyFilter';
  readonly keys: readonly Expr[];
  readonly build: Build;
}

/** How a query runs, as a value: `explain`, the Cluster page, the exporter and the stages all read it. */
export type PhysicalPlan =
  | Source
  | Operation
  | Exchange
  | Coalesce
  | GlobalLimit
  | Concatenation
  | Kept
  | Build
  | HashJoin
  | KeyFilter;

export function physicalInputs(plan: PhysicalPlan): readonly PhysicalPlan[] {
  switch (plan.kind) {
    case 'source':
      return [];
    case 'union':
      return plan.inputs;
    case 'join':
      return plan.strategy.buildSide === 1 ? [plan.probe, plan.build] : [plan.build, plan.probe];
    case 'keyFilter':
      return [plan.input, plan.build];
    default:
      return [plan.input];
  }
}
