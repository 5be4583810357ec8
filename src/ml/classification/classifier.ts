import { denseVectorColumn, numberColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { Roles } from '../instances.ts';
import { argmax } from '../optimize/vector-math.ts';
import { column, featuresCol, invalidParameter, labelCol, predictionCol } from '../params.ts';
import type { Param, Values } from '../params.ts';
import { addColumn, checkNewColumns, marksOf } from '../schema.ts';
import type { Scorer } from '../scorer.ts';

export const RAW_CLASSIFIER_PARAMS = {
  featuresCol,
  labelCol,
  predictionCol,
  rawPredictionCol: column('rawPrediction', "The column for each class's raw score."),
};

const thresholds: Param<readonly number[] | undefined> = {
  doc: 'A number for each class. The class with the highest probability divided by its number wins.',
  fallback: undefined,
  wanted: 'an array with a positive number for each class, of which one may be 0',
  accepts: (value) =>
    Array.isArray(value) &&
    value.every((each) => Number.isFinite(each) && each >= 0) &&
    value.indexOf(0) === value.lastIndexOf(0),
};

export const CLASSIFIER_PARAMS = {
  ...RAW_CLASSIFIER_PARAMS,
  probabilityCol: column('probability', "The column for each class's probability."),
  thresholds,
};

type ClassifierParams = Values<typeof RAW_CLASSIFIER_PARAMS> & {
  readonly probabilityCol?: string;
  readonly thresholds?: readonly number[];
  readonly weightCol?: string;
};

interface Classifier {
  readonly kind: string;
  readonly params: ClassifierParams;
  readonly numClasses: number;
}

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
  /** What the probabilities are divided by. They take the place of `edge`. */
  readonly thresholds?: readonly number[];
}

function withThresholds({ kind, params, numClasses }: Classifier, decision: Decision): Decision {
  const { thresholds } = params;
  if (!thresholds) return decision;
  if (thresholds.length === numClasses) return { link: decision.link, thresholds };
  throw invalidParameter(
    `${kind} has ${numClasses} classes, but ${thresholds.length} thresholds. Give one for each class.`,
  );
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

function classes(raw: VectorColumn, decision: Decision): Float64Array {
  const { size, length } = raw;
  const { edge, thresholds } = decision;
  const values = thresholds
    ? probabilities(raw, decision).values.map((share, at) => share && share / thresholds[at % size])
    : raw.values;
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
  model: Classifier,
  dataset: DataFrame,
  scorer: Scorer,
  decision: Decision,
): DataFrame {
  const stage = model.kind;
  const { rawPredictionCol, probabilityCol, predictionCol } = model.params;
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
    toClass([raw], { type: 'double', nullable: false, data: withThresholds(model, decision) }),
  );
}

export function classifyOne(
  model: Classifier,
  features: Vector,
  scorer: Scorer,
  decision: Decision,
): number {
  return classes(scorer.one(features), withThresholds(model, decision))[0];
}

export function scoresOfOne(features: Vector, scorer: Scorer): Vector {
  return Vectors.dense(scorer.one(features).values);
}

export function probabilitiesOfOne(features: Vector, scorer: Scorer, decision: Decision): Vector {
  return Vectors.dense(probabilities(scorer.one(features), decision).values);
}
