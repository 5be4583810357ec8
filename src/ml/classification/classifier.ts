import { denseVectorColumn, numberColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { Roles } from '../instances.ts';
import { argmax } from '../optimize/vector-math.ts';
import { column, featuresCol, labelCol, predictionCol } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns, marksOf } from '../schema.ts';
import type { Scorer } from '../scorer.ts';

export const RAW_CLASSIFIER_PARAMS = {
  featuresCol,
  labelCol,
  predictionCol,
  rawPredictionCol: column('rawPrediction', "The column for each class's raw score."),
};

export const CLASSIFIER_PARAMS = {
  ...RAW_CLASSIFIER_PARAMS,
  probabilityCol: column('probability', "The column for each class's probability."),
};

type ClassifierParams = Values<typeof RAW_CLASSIFIER_PARAMS> & {
  readonly probabilityCol?: string;
  readonly weightCol?: string;
};

export interface ClassifierRoles extends Roles {
  /** The number of classes, if the label is an index. */
  readonly declaredClasses?: number;
}

export function classifierRoles(
  stage: string,
  dataset: DataFrame,
  params: ClassifierParams,
): ClassifierRoles {
  const {
    featuresCol,
    labelCol,
    weightCol,
    predictionCol,
    probabilityCol = '',
    rawPredictionCol,
  } = params;
  checkNewColumns(
    stage,
    dataset,
    [rawPredictionCol, probabilityCol, predictionCol].filter(Boolean),
  );
  return {
    stage,
    featuresCol,
    labelCol,
    weightCol,
    declaredClasses: marksOf(dataset.field(labelCol)).categories?.length,
  };
}

/** How raw scores become probabilities and a class. */
export interface Decision {
  /** `boosted` is the logistic of twice the score. */
  readonly link?: 'logistic' | 'boosted' | 'softmax' | 'shares';
  /** For two classes: the score above which a row is class 1. Without it, the highest score wins. */
  readonly edge?: number;
}

function probabilities({ values, size, length }: VectorColumn, { link }: Decision): VectorColumn {
  const result = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += size) {
    if (link === 'logistic' || link === 'boosted') {
      result[start] = 1 / (1 + Math.exp((link === 'boosted' ? -2 : -1) * values[start]));
      result[start + 1] = 1 - result[start];
      continue;
    }
    const largest = values[start + argmax(values, start, size)];
    let total = 0;
    for (let at = start; at < start + size; at++)
      total += result[at] = link === 'softmax' ? Math.exp(values[at] - largest) : values[at];
    for (let at = start; at < start + size; at++) result[at] /= total;
  }
  return denseVectorColumn(length, size, result);
}

function classes({ values, size, length }: VectorColumn, { edge }: Decision): Float64Array {
  const chosen = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    chosen[row] =
      edge === undefined ? argmax(values, row * size, size) : Number(values[2 * row + 1] > edge);
  }
  return chosen;
}

export const toProbabilities = defineKernel<Decision, VectorColumn>(
  'probability',
  ([raw], decision) => probabilities(raw, decision),
);
export const toClass = defineKernel<Decision, VectorColumn>('predict', ([raw], decision) =>
  numberColumn('double', classes(raw, decision)),
);

/** Adds a classifier's three columns, but for any whose name is empty. */
export function classify(
  { kind: stage, params }: { readonly kind: string; readonly params: ClassifierParams },
  dataset: DataFrame,
  scorer: Scorer,
  decision: Decision,
): DataFrame {
  const { rawPredictionCol, probabilityCol, predictionCol } = params;
  const scores = scorer.column(dataset);
  let result = rawPredictionCol ? addColumn(stage, dataset, rawPredictionCol, scores) : dataset;
  const raw = rawPredictionCol ? result.col(rawPredictionCol) : scores;
  if (probabilityCol)
    result = addColumn(
      stage,
      result,
      probabilityCol,
      toProbabilities([raw], { type: 'vector', data: decision }),
    );
  if (!predictionCol) return result;
  return addColumn(
    stage,
    result,
    predictionCol,
    toClass([raw], { type: 'double', nullable: false, data: decision }),
  );
}

export function classifyOne(features: Vector, scorer: Scorer, decision: Decision): number {
  return classes(scorer.one(features), decision)[0];
}
