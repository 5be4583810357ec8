// A tab's model file has three parts: a stage that copies the user's columns, the fitted stages,
// and a stage that names the answers.
import { ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import { adding } from '../sql-stages.ts';
import { freeName } from '../columns.ts';
import type { Answers, Tool } from './tool.ts';

export function stageOf<Stage>(model: ml.PipelineModel, kind: string): Stage {
  return model.stages.find((stage) => (stage as ml.Model).kind === kind) as Stage;
}

export function withoutLastStage(model: ml.PipelineModel): ml.PipelineModel {
  return new ml.PipelineModel(model.stages.slice(0, -1));
}

/** The model that was chosen on the page, if one was. Its last stage only names the answers. */
export async function savedModel(
  spark: Percik,
  path: string,
  options: JobOptions,
): Promise<ml.PipelineModel | undefined> {
  if (!path) return undefined;
  return withoutLastStage(await ml.load<ml.PipelineModel>(spark, path, options));
}

export function modelFile(
  model: ml.PipelineModel,
  answers: Answers,
  table: DataFrame,
): Promise<Blob> {
  const named = Object.entries(answers).map(([name, sql]) => [freeName(table.columns, name), sql]);
  return new ml.PipelineModel([...model.stages, adding(Object.fromEntries(named))]).toBlob();
}

/** Throws unless this tab saved the model, and the table has the columns that it reads. */
export async function checkModel(
  { title, lastStage }: Pick<Tool, 'title' | 'lastStage'>,
  spark: Percik,
  path: string,
  table: DataFrame,
  options: JobOptions,
): Promise<void> {
  const model = await ml.load<ml.PipelineModel>(spark, path, options);
  const stages = model.kind === 'PipelineModel' ? model.stages : [];
  const kinds = stages.map((stage) => (stage as ml.Model).kind);
  const isOfTab =
    kinds[0] === 'SQLTransformer' &&
    kinds.at(-2) === lastStage &&
    kinds.at(-1) === 'SQLTransformer';
  if (!isOfTab)
    throw new PercikError(
      'INVALID_ARGUMENT',
      `${path} is not a model that the ${title} tab saved. Choose one that is, or fit a new one.`,
    );
  try {
    stages[0].transform(table);
  } catch (error) {
    const { code, message } = error as PercikError;
    // The engine's advice, to choose another column, cannot be followed with a fitted model.
    const [lack] = message.split(/(?<="\.) /);
    throw new PercikError(
      code,
      `The model needs the columns that it was fitted on. ${lack} Choose another model or table, or fit a new one.`,
    );
  }
}
