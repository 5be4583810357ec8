import type { Syntax } from '../expressions/syntax.ts';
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

export type Relation =
  | { readonly kind: 'table'; readonly name: string }
  /** As in ``csv.`/data/a.csv` ``. */
  | { readonly kind: 'file'; readonly format: string; readonly path: string }
  | { readonly kind: 'range'; readonly bounds: readonly number[] }
  | { readonly kind: 'derived'; readonly query: Query }
  | {
      readonly kind: 'aliased';
      readonly input: Relation;
      readonly alias: string;
      readonly columns?: readonly string[];
    }
  | {
      readonly kind: 'lateral';
      readonly input: Relation;
      readonly generator: Syntax;
      readonly alias?: string;
      readonly columns: readonly string[];
    }
  | JoinedRelation;

export interface Select {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly Syntax[];
  readonly from?: Relation;
  readonly where?: Syntax;
  readonly groupBy?: readonly Syntax[] | 'all';
  readonly having?: Syntax;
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

export interface Query {
  readonly kind: 'query';
  readonly ctes: readonly {
    readonly name: string;
    readonly columns?: readonly string[];
    readonly query: Query;
  }[];
  readonly body: Body;
  readonly orderBy: readonly Syntax[];
  readonly limit: number;
  readonly offset: number;
}
