// What made a model, and what a table went through. The export to PySpark reads it.
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Plan } from '../engine/logical/plan.ts';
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

const births = new WeakMap<object, Birth>();
const applications = new WeakMap<Plan, readonly Application[]>();

export function birthOf(model: object): Birth | undefined {
  return births.get(model);
}

/** `given` are the stages that the estimator held, which a pipeline's model shares and did not make. */
export function recordBirth(
  model: Params,
  estimator: Params,
  dataset: DataFrame,
  given: readonly object[],
): void {
  births.set(model, { estimator, dataset, params: model.params });
  for (const inner of stagesWithin(model)) {
    const birth = births.get(inner);
    if (birth && !given.includes(inner)) birth.parent ??= model;
  }
}

export function inheritBirth(copy: Params, original: Params): void {
  const birth = births.get(original);
  if (birth) births.set(copy, birth);
}

/** Notes that a call of a stage's method gave this table, and returns the table. */
export function recordApplication(
  stage: Params,
  method: string,
  args: readonly unknown[],
  table: DataFrame,
): DataFrame {
  const { plan } = table;
  const isUnchanged = plan === (args[0] as Partial<DataFrame> | undefined)?.plan;
  if (!isUnchanged) {
    const application = { stage, params: stage.params, method, args };
    applications.set(plan, [application, ...applicationsOf(plan)]);
  }
  return table;
}

/** A pipeline's comes before that of its last stage. */
export function applicationsOf(plan: Plan): readonly Application[] {
  return applications.get(plan) ?? [];
}

/** The stages of a pipeline, what a tuner tunes, OneVsRest's classifier, or the best model that it found. */
export function stagesWithin(stage: object): readonly object[] {
  const { params = {}, bestModel } = stage as {
    params?: { stages?: object[]; estimator?: object; evaluator?: object; classifier?: object };
    bestModel?: object;
  };
  if (bestModel) return [bestModel];
  return (
    params.stages ??
    [params.estimator, params.evaluator, params.classifier].filter((inner) => inner !== undefined)
  );
}
