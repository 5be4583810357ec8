import type { Table as ArrowTable } from 'apache-arrow';
import type { JobOptions } from '../../common/job-options.ts';
import type { Batch } from '../columns/column.ts';
import type { Program } from '../runtime/program.ts';
import { optimize } from '../logical/optimizer/optimize.ts';
import { dropCache } from '../physical/actions.ts';
import { planByEstimates } from '../physical/planner/plan-query.ts';
import { printPhysicalPlan } from '../physical/print-plan.ts';
import { flattenUnions } from '../logical/flatten-unions.ts';
import { NOWHERE, transformUp } from '../logical/walk.ts';
import type { Plan } from '../logical/plan.ts';
import { printPlan } from '../logical/print-plan.ts';
import type { Settings } from '../runtime/settings.ts';
import type { StructField } from '../types/data-type.ts';
import type { WriteRequest } from '../physical/write/destination.ts';
import type { DataFrame } from './dataframe.ts';
import { prepare } from '../logical/prepare.ts';
import type { Table } from './table.ts';

export interface TableSave extends Omit<WriteRequest, 'path' | 'kind'> {
  readonly name: string;
  /** Where the files go, if the table is to be external. */
  readonly location?: string;
}

/** The writes that go through the catalogue. */
export interface TableWrites {
  saveAsTable(rows: Table, save: TableSave): Promise<void>;
  insertInto(rows: Table, name: string, overwrites: boolean): Promise<void>;
}

/** What a DataFrame needs of the client that made it. */
export interface Session {
  /** Tells its caches from those of the driver's other clients. */
  readonly id: string;
  readonly settings: Settings;
  /** The name under which each cached plan is held. */
  readonly cached: WeakMap<Plan, string>;
  /** Temporary views, by name in lower case. */
  readonly views: Map<string, DataFrame>;
  statements(options?: JobOptions): Promise<TableWrites>;
  /** The client fetches Arrow's library, so that it is no part of the workers' script. */
  toArrow(schema: readonly StructField[], batches: readonly Batch[]): Promise<ArrowTable>;
  run<Args, Result>(
    program: Program<Args, Result>,
    args: Args,
    options?: JobOptions,
  ): Promise<Result>;
}

let lastCache = 0;

export function newCacheName({ id }: Session): string {
  return `${id} cache ${++lastCache}`;
}

export function uncache(session: Session, name: string | undefined): void {
  // It fails only on a cluster that has stopped, and so holds nothing.
  if (name !== undefined) session.run(dropCache, name).catch(() => undefined);
}

/** A plan as it is submitted. It marks what is cached now, which may have been asked for after it was built. */
export function withCaches(written: Plan, { cached }: Session): Plan {
  const mark = (input: Plan, original: Plan): Plan => {
    const name = cached.get(original);
    return name === undefined ? input : { kind: 'cache', name, input, output: input.output };
  };
  return flattenUnions(transformUp(written, mark, NOWHERE));
}

export function explanation(written: Plan, session: Session, isExtended: boolean): string {
  const plan = withCaches(written, session);
  const { settings } = session;
  const prepared = prepare(plan, settings.timeParserPolicy);
  const optimized = settings.optimize ? optimize(prepared, 'rows') : prepared;
  const physical = `== Physical Plan ==\n${printPhysicalPlan(planByEstimates(optimized, 'rows', settings), false)}`;
  if (!isExtended) return physical;
  return `== Logical Plan ==\n${printPlan(plan)}\n\n== Optimized Plan ==\n${printPlan(optimized)}\n\n${physical}`;
}
