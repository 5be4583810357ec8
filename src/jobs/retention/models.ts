import { ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import type { Remedy, RetentionSettings } from './survey.ts';

export const SEED = 42;

export interface Learner {
  readonly name: string;
  readonly stages: readonly ml.PipelineStage[];
  /** What cross-validation chooses, and from which values. */
  readonly param: ml.ParamInfo<number>;
  readonly values: number[];
}

export interface Validation {
  readonly param: string;
  readonly value: number;
  /** Of the weighted F1 over the folds. */
  readonly mean: number;
  readonly deviation: number;
}

export interface Fitted {
  readonly name: string;
  /** The classifier is its last stage. */
  readonly model: ml.PipelineModel;
  readonly validation?: Validation;
}

const SAMPLERS = { over: ml.RandomOverSampler, under: ml.RandomUnderSampler, smote: ml.SMOTE };

/** The stage that evens out the classes, if one is chosen. */
function resampling(remedy: Remedy): ml.PipelineStage[] {
  return remedy === 'none' ? [] : [new SAMPLERS[remedy]({ seed: SEED })];
}

/** Tries each value on folds of the training rows, and fits the best on all of them. */
async function crossValidate(
  { name, param, values }: Learner,
  estimator: ml.Pipeline,
  training: DataFrame,
  folds: number,
  options: JobOptions,
): Promise<Fitted> {
  const { bestModel, avgMetrics, stdMetrics } = await new ml.CrossValidator({
    estimator,
    estimatorParamMaps: new ml.ParamGridBuilder().addGrid(param, values).build(),
    evaluator: new ml.MulticlassClassificationEvaluator(),
    numFolds: folds,
    // With the resampler's seed, the same draws would choose both the folds and the copies.
    seed: SEED * 1000,
  }).fit(training, options);
  const best = avgMetrics.indexOf(Math.max(...avgMetrics));
  const validation = {
    param: param.name,
    value: values[best],
    mean: avgMetrics[best],
    deviation: stdMetrics[best],
  };
  return { name, model: bestModel as ml.PipelineModel, validation };
}

export async function fitLearner(
  learner: Learner,
  training: DataFrame,
  { remedy, folds }: RetentionSettings,
  options: JobOptions,
): Promise<Fitted> {
  // Inside the pipeline, resampling sees neither the test rows nor the fold that is held out.
  const pipeline = new ml.Pipeline({ stages: [...resampling(remedy), ...learner.stages] });
  try {
    if (folds > 0) return await crossValidate(learner, pipeline, training, folds, options);
    return { name: learner.name, model: await pipeline.fit(training, options) };
  } catch (error) {
    const { code } = error as PercikError;
    if (code !== 'EMPTY_DATA' && code !== 'ONE_CLASS_LABEL') throw error;
    const control = folds > 0 ? 'Cross-validation' : 'Resampling';
    throw new PercikError(
      code,
      `${control} leaves too few training rows of some class. Set "${control}" to "None", or use a larger table.`,
    );
  }
}
