// The forms in which a DataFrame's methods take their arguments.
import { checkFlag, checkOptions, invalidArgument } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { Column, columnSyntax } from '../expressions/column.ts';
import type { ColumnOrName, Columns } from '../expressions/column.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { SubsetOptions } from '../logical/verbs/missing.ts';
import { isRecord } from '../types/values/from-js.ts';
import type { Seed } from './seed.ts';

/** Columns to sort by, and last perhaps the direction of all or of each. */
export type Orders = [...Columns, { readonly ascending: boolean | readonly boolean[] }] | Columns;

export type Subset = SubsetOptions | string | readonly string[];
export type JoinOn = ColumnOrName | readonly ColumnOrName[];

export type CheckpointOptions = JobOptions & { readonly eager?: boolean };

export interface SampleOptions {
  readonly fraction?: number;
  readonly seed?: Seed;
  readonly withReplacement?: boolean;
}

export function asOptions(owner: string, subset?: Subset): SubsetOptions {
  if (subset == null || typeof subset === 'string' || Array.isArray(subset))
    return { subset } as SubsetOptions;
  checkOptions(owner, subset, ['subset']);
  return subset as SubsetOptions;
}

export function syntaxes(columns: Columns): Syntax[] {
  return columns.flat().map(columnSyntax);
}

export function partitioning(args: [number, ...Columns] | Columns): {
  count?: number;
  keys: Syntax[];
} {
  if (typeof args[0] !== 'number') return { keys: syntaxes(args as Columns) };
  return { count: args[0], keys: syntaxes(args.slice(1) as Columns) };
}

export function orderSyntaxes(orders: Orders): Syntax[] {
  const options = orders.at(-1);
  if (!isRecord(options)) return syntaxes(orders as Columns);
  checkOptions('orderBy', options, ['ascending']);
  const columns = syntaxes(orders.slice(0, -1) as Columns);
  const { ascending = true } = options;
  const directions = Array.isArray(ascending) ? ascending : columns.map(() => ascending);
  if (directions.length !== columns.length) {
    throw invalidArgument(
      `orderBy got ${directions.length} directions for ${columns.length} columns. Give one for each, or one for all.`,
    );
  }
  return columns.map((syntax, i) =>
    checkFlag('ascending', directions[i]) ? syntax : new Column(syntax).desc().syntax,
  );
}
