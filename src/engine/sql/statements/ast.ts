import type { StructField } from '../../types/data-type.ts';
import type { Query } from '../ast.ts';

export interface Create {
  readonly kind: 'create';
  readonly what: 'table' | 'view' | 'temporary view';
  readonly name: string;
  readonly ifExists: 'error' | 'overwrite' | 'ignore';
  readonly partitionBy: readonly string[];
  /** A view's names for the columns of its query. */
  readonly columns?: readonly string[];
  readonly query: Query;
  /** The query as it was written. */
  readonly text: string;
}

export interface Insert {
  readonly kind: 'insert';
  readonly name: string;
  readonly overwrites: boolean;
  readonly columns?: readonly string[];
  readonly query: Query;
}

export type Statement =
  | Query
  | Create
  | {
      readonly kind: 'create empty';
      readonly name: string;
      readonly ifExists: Create['ifExists'];
      readonly schema: readonly StructField[];
    }
  | Insert
  | {
      readonly kind: 'drop';
      readonly what: 'table' | 'view';
      readonly name: string;
      readonly mayBeAbsent: boolean;
    }
  | { readonly kind: 'show'; readonly what: 'tables' | 'views' }
  | { readonly kind: 'describe'; readonly query: Query }
  | { readonly kind: 'explain'; readonly query: Query; readonly extended: boolean };
