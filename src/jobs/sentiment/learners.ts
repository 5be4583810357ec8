import { ml } from '../../index.ts';
import type { SentimentSettings } from './settings.ts';

/** Keeps validation's draws apart from those that made the training rows. */
const VALIDATION_STREAM = 1_000_003;

/** Fewer training rows leave too few to validate on. */
const LEAST_TO_VALIDATE = 40;

/** The three models, by name. The tuned ones read the column `weight`. */
export function learnersOf(
  { preset, seed }: SentimentSettings,
  rows: number,
): Record<string, ml.Estimator<ml.Model>> {
  if (preset === 'classic') {
    return {
      'Logistic regression': new ml.LogisticRegression({ maxIter: 10, regParam: 0.01 }),
      'Naive Bayes': new ml.NaiveBayes(),
      'Linear SVM': new ml.LinearSVC({ maxIter: 10, regParam: 0.01 }),
    };
  }

  // Chooses one parameter on a quarter of the training rows, and then fits on all of them.
  const validating = (
    estimator: ml.LogisticRegression | ml.NaiveBayes | ml.LinearSVC,
    param: ml.ParamInfo<number>,
    values: number[],
  ): ml.Estimator<ml.Model> => {
    const grid = new ml.ParamGridBuilder().addGrid(param, values).build();
    if (rows < LEAST_TO_VALIDATE) return estimator.copy(grid[0]);
    return new ml.TrainValidationSplit({
      estimator,
      estimatorParamMaps: grid,
      evaluator: new ml.MulticlassClassificationEvaluator(),
      seed: seed + VALIDATION_STREAM,
    });
  };
  const regression = new ml.LogisticRegression({ weightCol: 'weight', standardization: false });
  const bayes = new ml.NaiveBayes({ weightCol: 'weight' });
  const svm = new ml.LinearSVC({ weightCol: 'weight', standardization: false });
  // The penalty is set against the mean loss, so what suits falls with the number of rows.
  const penalties = (strengths: number[]): number[] => strengths.map((strength) => strength / rows);
  return {
    'Logistic regression': validating(
      regression,
      regression.regParam,
      penalties([0.1, 0.03, 0.01]),
    ),
    'Naive Bayes': validating(bayes, bayes.smoothing, [0.3, 0.1, 0.03]),
    'Linear SVM': validating(svm, svm.regParam, penalties([1, 0.3])),
  };
}
