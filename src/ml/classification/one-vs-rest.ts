import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { sideBySide } from '../../common/side-by-side.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { emptyData } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import type { Model } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { invalidParameter, parallelism, weightCol } from '../params.ts';
import type { Param, Specs } from '../params.ts';
import { partOf } from '../progress.ts';
import { DeclaredEstimator, EstimatorBase } from '../roles/estimator.ts';
import { addColumn, inputColumn, unusedName } from '../schema.ts';
import type { Estimator, Transformer } from '../stage.ts';
import { classifierRoles, RAW_CLASSIFIER_PARAMS, toClass } from './classifier.ts';
import { MOST_CLASSES } from './labels.ts';

const classifier: Param<Estimator | undefined> = {
  doc: 'What tells each class from the rest.',
  fallback: undefined,
  wanted: 'a classifier, such as new ml.LogisticRegression()',
  accepts: (value) => value instanceof EstimatorBase && value.hasParam('rawPredictionCol'),
};

const PARAMS = { ...RAW_CLASSIFIER_PARAMS, classifier, weightCol, parallelism };

/** The number of classes and of rows. Each class up to the highest must have some. */
async function countClasses(
  dataset: DataFrame,
  labelCol: string,
  options: JobOptions,
): Promise<{ classes: number; rows: number }> {
  const found = await dataset
    .groupBy(dataset.col(labelCol).alias('label'))
    .count()
    .limit(MOST_CLASSES + 1)
    .collect(options);
  if (found.length === 0) throw emptyData('OneVsRest');
  const labels = new Set(found.map(({ label }) => label));
  const missing = found.findIndex((_, label) => !labels.has(label));
  if (missing < 0 && found.length <= MOST_CLASSES)
    return { classes: found.length, rows: sumOf(found.map(({ count }) => Number(count))) };
  throw new PercikError(
    'INVALID_LABEL',
    `OneVsRest needs the labels 0, 1, 2 and so on, below ${MOST_CLASSES} and with none left out, but the column "${labelCol}" holds others. Number the classes with StringIndexer.`,
  );
}

/** Fits a binary classifier for each class against the rest, and predicts the class whose score is highest. */
export class OneVsRest extends DeclaredEstimator<typeof OneVsRest.specs, OneVsRestModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'OneVsRest',
    sparkPackage: 'ml.classification',
    model: () => OneVsRestModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<OneVsRestModel> {
    const { kind, params } = this;
    const binary = this.required('classifier') as unknown as EstimatorBase<Specs, Model>;
    const { featuresCol, labelCol, weightCol } = params;
    if (weightCol !== undefined && !binary.hasParam('weightCol'))
      throw invalidParameter(
        `OneVsRest has a weightCol, but ${binary.kind} takes none. Leave it out.`,
      );
    classifierRoles(kind, dataset, params);
    const weighing = weightCol ?? (binary.params.weightCol as string | undefined);
    const kept = dataset
      .select(
        inputColumn(kind, dataset, featuresCol, 'vectors'),
        [labelCol, weighing].flatMap((name) =>
          name === undefined ? [] : inputColumn(kind, dataset, name, 'numbers').alias(name),
        ),
      )
      .cache();
    const own = { featuresCol, labelCol, ...(weighing !== undefined && { weightCol: weighing }) };
    try {
      const { classes, rows } = await countClasses(kept, labelCol, partOf(options, 0, 10));
      const labels = Array.from({ length: classes }, (_, label) => label);
      const fitOne = (label: number, job: JobOptions): Promise<Model> => {
        const isLabel = kept.col(labelCol).eq(label).cast('double');
        return binary.fit(kept.withColumn(labelCol, isLabel), { ...own, ...job });
      };
      return this.fitted(await sideBySide(labels, rows, fitOne, partOf(options, 1, 10, 9)));
    } finally {
      kept.unpersist();
    }
  }
}

/** Takes each model's scores, and gives their scores of class 1. */
export const scoresOfOnes = defineKernel<null, VectorColumn>('scores of ones', (inputs) => {
  const { length } = inputs[0];
  const scores = new Float64Array(length * inputs.length);
  for (const [label, { values }] of inputs.entries())
    for (let row = 0; row < length; row++)
      scores[row * inputs.length + label] = values[2 * row + 1];
  return denseVectorColumn(length, inputs.length, scores);
});

export class OneVsRestModel extends DeclaredModel<typeof OneVsRest.specs> {
  /** @internal */
  static readonly declaration = modelOf(OneVsRest, 'OneVsRestModel');
  /** @internal */
  declare readonly state: readonly Model[];

  /** The binary model of each class. */
  get models(): readonly Transformer[] {
    return this.state;
  }

  get numClasses(): number {
    return this.state.length;
  }

  override get warnings(): readonly string[] {
    return [...new Set(this.state.flatMap((model) => model.warnings))];
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { featuresCol, rawPredictionCol, predictionCol } = this.params;
    const names = this.state.map((_, label) => unusedName(dataset, `scores_of_${label}`));
    let rows = this.state.reduce((current, model, label) => {
      const leftOut = model.hasParam('probabilityCol') && { probabilityCol: '' };
      const own = { featuresCol, rawPredictionCol: names[label], predictionCol: '', ...leftOut };
      return model.transform(current, own);
    }, dataset);
    const scores = scoresOfOnes(
      names.map((name) => F.col(name)),
      { type: 'vector', data: null },
    );
    if (rawPredictionCol) rows = addColumn(this.kind, rows, rawPredictionCol, scores);
    if (predictionCol)
      rows = addColumn(
        this.kind,
        rows,
        predictionCol,
        toClass([scores], { type: 'double', data: {} }),
      );
    return rows.drop(...names);
  }
}
