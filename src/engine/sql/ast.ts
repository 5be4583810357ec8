import type { CallSyntax, Syntax, WindowSyntax } from '../expressions/syntax.ts';
import type { JoinKind } from '../logical/plan.ts';

/** A subquery is a call of this name. Its `data` is a `Subquery`, and for IN its argument the value. */
export const SUBQUERY = 'subquery';

export interface Subquery {
  readonly kind: 'scalar' | 'exists' | 'in';
  readonly query: Query;
  /** The query as it was written. */
  readonly text: string;
}

export interface JoinedRelation {
  readonly kind: 'join';
  readonly left: Relation;
  readonly right: Relation;
  readonly how: JoinKind;
  /** Then the right side may read columns of the left. */
  readonly isLateral: boolean;
  readonly on?: Syntax;
  readonly using?: readonly string[] | 'natural';
}

/** A function that gives rows, such as `range` or `explode`. */
export interface FunctionRelation {
  readonly kind: 'function';
  readonly call: CallSyntax;
}

export interface LateralView {
  readonly kind: 'lateral';
  readonly input: Relation;
  readonly generator: Syntax;
  readonly alias?: string;
  readonly columns: readonly string[];
}

export interface AliasedRelation {
  readonly kind: 'aliased';
  readonly input: Relation;
  readonly alias: string;
  readonly columns?: readonly string[];
}

export interface SampledRelation {
  readonly kind: 'sampled';
  readonly input: Relation;
  readonly size: { readonly fraction: number } | { readonly rows: Syntax };
  readonly seed?: number;
}

export interface PivotedRelation {
  readonly kind: 'pivot';
  readonly input: Relation;
  readonly aggregates: readonly Syntax[];
  readonly columns: readonly Syntax[];
  /** Constants, each perhaps with an alias. */
  readonly values: readonly Syntax[];
}

export interface UnpivotedRelation {
  readonly kind: 'unpivot';
  readonly input: Relation;
  readonly keepsNulls: boolean;
  readonly labelName: string;
  readonly valueNames: readonly string[];
  /** Each makes one row of each row of the input. */
  readonly groups: readonly { readonly columns: readonly Syntax[]; readonly label?: string }[];
}

export type Relation =
  | { readonly kind: 'table'; readonly name: string }
  /** As in ``csv.`/data/a.csv` ``. */
  | { readonly kind: 'file'; readonly format: string; readonly path: string }
  | { readonly kind: 'derived'; readonly query: Query }
  | LateralView
  | FunctionRelation
  | AliasedRelation
  | SampledRelation
  | PivotedRelation
  | UnpivotedRelation
  | JoinedRelation;

export interface GroupBy {
  /** In the order in which they are first written. One may be there twice. */
  readonly keys: readonly Syntax[];
  /** For ROLLUP, CUBE and GROUPING SETS: the keys of each grouping. */
  readonly sets?: readonly (readonly Syntax[])[];
}

/** As in `/*+ BROADCAST(t) *\/`. Its words are in lower case. */
export interface Hint {
  readonly name: string;
  readonly args: readonly string[];
}

export interface Select {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly Syntax[];
  readonly from?: Relation;
  readonly where?: Syntax;
  readonly groupBy?: GroupBy;
  readonly having?: Syntax;
  /** By name, in lower case. */
  readonly windows?: ReadonlyMap<string, WindowSyntax>;
  readonly qualify?: Syntax;
  readonly hints?: readonly Hint[];
}

export type Body =
  | Select
  | Query
  | { readonly kind: 'values'; readonly rows: readonly (readonly Syntax[])[] }
  | {
      readonly kind: 'union' | 'intersect' | 'except';
      readonly all: boolean;
      readonly left: Body;
      readonly right: Body;
    };

export interface CommonTable {
  readonly name: string;
  readonly columns?: readonly string[];
  readonly query: Query;
  /** Whether it may read itself. */
  readonly isRecursive: boolean;
  readonly mostLevels?: number;
}

/** How a query's rows are spread over partitions, and then sorted. */
export interface Arrangement {
  readonly distributeBy: readonly Syntax[];
  readonly orderBy: readonly Syntax[];
  /** Otherwise each partition is sorted on its own, as by SORT BY. */
  readonly isGlobal: boolean;
}

export interface Query {
  readonly kind: 'query';
  readonly ctes: readonly CommonTable[];
  readonly body: Body;
  readonly arrangement?: Arrangement;
  readonly limit?: Syntax;
  readonly offset?: Syntax;
}
