// The planner is written once, and asks for sizes as it goes. `explain` answers with estimates. A job
// answers by running the part in question, so that its choices rest on real counts.
import type { Expr } from '../../expressions/expr.ts';
import type { Join, Plan } from '../../logical/plan.ts';
import type { Estimates } from '../../logical/statistics/estimates.ts';
import type { Settings } from '../../runtime/settings.ts';
import type { Kept, PhysicalPlan } from '../plan.ts';
import type { WantedKeys } from './key-filters.ts';

export interface Size {
  readonly rows: number;
  readonly bytes: number;
}

export interface SizeRequest {
  readonly kind: 'size';
  readonly plan: Kept;
  readonly estimatedRows: number;
}

/** An input is asked for rather than planned by a call, so that no stack grows as deep as the plan. */
export interface InputRequest {
  readonly kind: 'input';
  readonly plan: Plan;
  readonly wanted: readonly WantedKeys[];
}

export type Planning<Result> = Generator<SizeRequest | InputRequest, Result, unknown>;

export interface PlanningContext {
  readonly settings: Settings;
  readonly estimates: Estimates;
  /** Whether a node's rows may lie anywhere, since no seeded step can see them. */
  isFree(plan: Plan): boolean;
  /** The most rows that a node, or any node below it, is thought to have. */
  largestRows(plan: Plan): number;
  /** The fields of a join by which the aggregate right above it groups. */
  groupKeysOf(join: Join): readonly Expr[];
}

export function* planned(plan: Plan, wanted: readonly WantedKeys[] = []): Planning<PhysicalPlan> {
  return (yield { kind: 'input', plan, wanted }) as PhysicalPlan;
}

export interface Measured extends Size {
  /** The same rows, kept so that counting them does not make them twice. */
  readonly plan: Kept;
}

export function kept(input: PhysicalPlan, isShared = false): Kept {
  if (input.kind === 'kept') return input;
  return { kind: 'kept', input, isShared, output: input.output, partitioning: input.partitioning };
}

export function* measured(input: PhysicalPlan, estimatedRows: number): Planning<Measured> {
  const plan = kept(input);
  return { plan, ...((yield { kind: 'size', plan, estimatedRows }) as Size) };
}
