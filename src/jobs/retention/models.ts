import { ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import type { Preparation } from './prepare.ts';
import type { Remedy, RetentionSettings } from './survey.ts';

export const SEED = 42;

export interface Learner {
  readonly name: string;
  readonly stages: readonly ml.PipelineStage[];
  /** What cross-validation chooses, and from which values. */
  readonly grid: readonly [ml.ParamInfo<number>, number[]];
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

function remedyStages(remedy: Remedy): ml.PipelineStage[] {
  return remedy === 'none' ? [] : [new SAMPLERS[remedy]({ seed: SEED })];
}

/** Logistic regression, the tree, the forest, and for two classes boosted trees. */
export function learnersOf(
  { features, classes }: Preparation,
  { scale, remedy }: RetentionSettings,
): Learner[] {
  const maxBins = Math.max(32, ...features.map(({ categories }) => (categories?.length ?? 0) + 1));
  // Only logistic regression is scaled: a tree splits the same either way, and needs its categories.
  const scaling = scale
    ? [new ml.StandardScaler({ inputCol: 'features', outputCol: 'scaled' })]
    : [];
  const regression = new ml.LogisticRegression({ featuresCol: scale ? 'scaled' : 'features' });
  const tree = new ml.DecisionTreeClassifier({ maxBins, seed: SEED });
  const forest = new ml.RandomForestClassifier({ maxBins, numTrees: 20, seed: SEED });
  const boosted = new ml.GBTClassifier({ maxBins, seed: SEED });
  const learners: Learner[] = [
    {
      name: 'Logistic regression',
      stages: [...scaling, regression],
      grid: [regression.regParam, [0, 0.01, 0.1]],
    },
    { name: 'Decision tree', stages: [tree], grid: [tree.maxDepth, [3, 5, 7]] },
    { name: 'Random forest', stages: [forest], grid: [forest.maxDepth, [5, 8]] },
    { name: 'Boosted trees', stages: [boosted], grid: [boosted.maxDepth, [3, 5]] },
  ];
  // Inside the pipeline, resampling sees neither the test rows nor the fold that is held out.
  return learners
    .slice(0, classes.length === 2 ? 4 : 3)
    .map((learner) => ({ ...learner, stages: [...remedyStages(remedy), ...learner.stages] }));
}

export async function fitLearner(
  { name, stages, grid }: Learner,
  training: DataFrame,
  folds: number,
  options: JobOptions,
): Promise<Fitted> {
  const estimator = new ml.Pipeline({ stages });
  if (folds === 0) return { name, model: await estimator.fit(training, options) };
  const { bestModel, avgMetrics, stdMetrics } = await new ml.CrossValidator({
    estimator,
    estimatorParamMaps: new ml.ParamGridBuilder().addGrid(...grid).build(),
    evaluator: new ml.MulticlassClassificationEvaluator(),
    numFolds: folds,
    // With the resampler's seed, the same draws would choose both the folds and the copies.
    seed: SEED * 1000,
  }).fit(training, options);
  const best = avgMetrics.indexOf(Math.max(...avgMetrics));
  const validation = {
    param: grid[0].name,
    value: grid[1][best],
    mean: avgMetrics[best],
    deviation: stdMetrics[best],
  };
  return { name, model: bestModel as ml.PipelineModel, validation };
}
