// What made a model, and what a table went through. `trace.ts` records it, for export to PySpark.
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { Plan } from '../engine/plans/plan.ts';
import type { Params } from './stage.ts';

export interface Birth {
  /** As it was then. */
  readonly estimator: Params;
  readonly dataset: DataFrame;
  /** The model's own, at first. */
  readonly params: Params['params'];
  /** The pipeline's or tuner's model, if this one was fitted as a part of that. */
  parent?: Params;
}

/** A call of a stage's method that gave a table. */
export interface Application {
  readonly stage: Params;
  /** The stage's, at the time. */
  readonly params: Params['params'];
  readonly method: string;
  readonly args: readonly unknown[];
}

export const births = new WeakMap<object, Birth>();
export const applications = new WeakMap<Plan, readonly Application[]>();

export function birthOf(model: object): Birth | undefined {
  return births.get(model);
}

/** A pipeline's comes before that of its last stage. */
export function applicationsOf(plan: Plan): readonly Application[] {
  return applications.get(plan) ?? [];
}

/** The stages of a pipeline, what a tuner tunes, or the best model that it found. */
export function stagesWithin(stage: object): readonly object[] {
  const { params = {}, bestModel } = stage as {
    params?: { stages?: object[]; estimator?: object; evaluator?: object };
    bestModel?: object;
  };
  if (bestModel) return [bestModel];
  return (
    params.stages ?? [params.estimator, params.evaluator].filter((inner) => inner !== undefined)
  );
}
