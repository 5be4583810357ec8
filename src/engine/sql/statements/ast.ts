// Names are as they were typed, with dots between their parts.
import type { Syntax } from '../../expressions/syntax.ts';
import type { ColumnNotes } from '../../formats/folder-entry.ts';
import type { StructField } from '../../types/data-type.ts';
import type { Query } from '../ast.ts';

export type Properties = Readonly<Record<string, string>>;

export type IfExists = 'error' | 'overwrite' | 'ignore';

export interface ColumnDefinition extends StructField {
  readonly notes: ColumnNotes;
}

/** Which files hold the rows, and how they are read. */
export interface Storage {
  readonly format?: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly location?: string;
}

export interface CreateTable extends Storage {
  readonly kind: 'create table';
  readonly name: string;
  readonly ifExists: IfExists;
  /** None where they come from the query, another table or the files. */
  readonly columns: readonly ColumnDefinition[];
  readonly partitionBy: readonly string[];
  readonly comment?: string;
  readonly properties: Properties;
  readonly query?: Query;
  readonly like?: string;
}

export interface ViewColumn {
  readonly name: string;
  readonly comment?: string;
}

export interface WrittenQuery {
  readonly query: Query;
  readonly text: string;
  /** Something that it uses and that would be gone in a later visit, as in `a parameter`. */
  readonly transient?: string;
}

export interface CreateView extends WrittenQuery {
  readonly kind: 'create view';
  /** That of a global temporary view begins with `global_temp.`. */
  readonly name: string;
  readonly isTemporary: boolean;
  readonly ifExists: IfExists;
  readonly columns?: readonly ViewColumn[];
  readonly comment?: string;
  readonly properties: Properties;
}

/** A temporary view of files. */
export interface CreateFileView extends Storage {
  readonly kind: 'create file view';
  readonly name: string;
  readonly ifExists: IfExists;
  readonly columns: readonly StructField[];
}

export interface CreateDatabase {
  readonly kind: 'create database';
  readonly name: string;
  readonly ifExists: IfExists;
  readonly comment?: string;
  readonly properties: Properties;
}

export interface CreateFunction {
  readonly kind: 'create function';
  readonly name: string;
  readonly ifExists: IfExists;
  readonly parameters: readonly ColumnDefinition[];
  readonly returns?: StructField['type'];
  readonly comment?: string;
  readonly body: Syntax;
}

/** Each column's value as text. One without a value takes it from the rows. */
export type PartitionSpec = readonly { readonly name: string; readonly value?: string | null }[];

export interface Insertion {
  readonly name: string;
  readonly overwrites: boolean;
  readonly partition: PartitionSpec;
  /** Those that the rows fill. Without any, they go by position. */
  readonly columns?: readonly string[] | 'by name';
}

export interface Insert extends Insertion {
  readonly kind: 'insert';
  readonly query: Query;
}

export interface Load extends Insertion {
  readonly kind: 'load';
  readonly path: string;
}

export type Alteration =
  | { readonly kind: 'rename'; readonly to: string }
  | { readonly kind: 'add columns'; readonly columns: readonly ColumnDefinition[] }
  | { readonly kind: 'comment'; readonly column: string; readonly comment: string }
  | { readonly kind: 'set properties'; readonly properties: Properties }
  | { readonly kind: 'unset properties'; readonly keys: readonly string[] }
  | {
      readonly kind: 'drop partition';
      readonly partition: PartitionSpec;
      readonly mayBeAbsent: boolean;
    }
  | ({ readonly kind: 'redefine' } & WrittenQuery);

export interface Drop {
  readonly kind: 'drop';
  readonly what: 'table' | 'view' | 'database' | 'function';
  readonly name: string;
  readonly mayBeAbsent: boolean;
  /** Whether a database's tables go with it. */
  readonly cascades?: boolean;
}

export interface ShowNames {
  readonly kind: 'show names';
  readonly what:
    | 'tables'
    | 'views'
    | 'databases'
    | 'catalogs'
    | 'functions'
    | 'user functions'
    | 'system functions';
  readonly database?: string;
  readonly pattern?: string;
}

export type Show =
  | ShowNames
  | { readonly kind: 'show columns' | 'show create'; readonly name: string }
  | { readonly kind: 'show partitions'; readonly name: string; readonly partition: PartitionSpec }
  | { readonly kind: 'show properties'; readonly name: string; readonly key?: string }
  | { readonly kind: 'show namespace' };

export type Describe =
  | { readonly kind: 'describe query'; readonly query: Query }
  | { readonly kind: 'describe column'; readonly name: string; readonly column: string }
  | {
      readonly kind: 'describe table' | 'describe database' | 'describe function';
      readonly name: string;
      readonly isExtended: boolean;
    };

export type Statement =
  | Query
  | CreateTable
  | CreateView
  | CreateFileView
  | CreateDatabase
  | CreateFunction
  | Insert
  | Load
  | Drop
  | Show
  | Describe
  | { readonly kind: 'alter'; readonly name: string; readonly change: Alteration }
  | { readonly kind: 'truncate'; readonly name: string; readonly partition: PartitionSpec }
  | { readonly kind: 'use'; readonly name: string }
  | {
      readonly kind: 'cache';
      readonly name: string;
      readonly isLazy: boolean;
      readonly view?: CreateView;
    }
  | { readonly kind: 'uncache'; readonly name: string; readonly mayBeAbsent: boolean }
  | { readonly kind: 'clear cache' }
  /** REFRESH, ANALYZE and their like. A table is always read as it now is, so only the name is checked. */
  | { readonly kind: 'refresh'; readonly name?: string }
  | { readonly kind: 'explain'; readonly query: Query; readonly isExtended: boolean }
  | { readonly kind: 'set'; readonly key?: string; readonly value?: string }
  | { readonly kind: 'reset'; readonly key?: string };
