import { ml } from '../../index.ts';
import type { DataFrame, JobOptions, ops, Percik, PercikError } from '../../index.ts';
import { scoreOf } from './model.ts';
import type { Goal } from './model.ts';

export const MODEL_NAME = 'churn';

export async function registeredModel({
  registry,
}: Percik): Promise<ops.RegisteredModel | undefined> {
  return (await registry.searchRegisteredModels()).find(({ name }) => name === MODEL_NAME);
}

/** The version that has the alias, whether the loop or the user put it there. */
export async function championVersion(spark: Percik): Promise<ops.ModelVersion | undefined> {
  const model = await registeredModel(spark);
  return model?.versions.find(({ version }) => version === model.aliases.champion);
}

export function makeChampion(spark: Percik, version: number): Promise<void> {
  return spark.registry.setAlias(MODEL_NAME, 'champion', version);
}

function answersWith(model: ml.Model, classes: readonly string[]): boolean {
  const stages = model instanceof ml.PipelineModel ? model.stages : [];
  const naming = stages.find((stage) => stage instanceof ml.IndexToString);
  return JSON.stringify(naming?.params.labels) === JSON.stringify(classes);
}

/** Null if there is no champion, or if it is a model of other columns or classes. */
export async function championOn(
  spark: Percik,
  rows: DataFrame,
  goal: Goal,
  options: JobOptions,
): Promise<{ version: number; quality: number } | null> {
  const { version } = (await championVersion(spark)) ?? {};
  if (version === undefined) return null;
  try {
    const uri = `models:/${MODEL_NAME}/${version}`;
    const model = await spark.registry.loadModel<ml.Model>(uri, options);
    if (!answersWith(model, goal.classes)) return null;
    return { version, quality: (await scoreOf(model, rows, goal, options)).quality };
  } catch (error) {
    if (['NOT_FOUND', 'UNKNOWN_COLUMN'].includes((error as PercikError).code)) return null;
    throw error;
  }
}
