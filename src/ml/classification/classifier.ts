import { columnOf } from '../../engine/columns/build.ts';
import { denseVectorColumn, numberColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { Column } from '../../engine/dataframe/column.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { defineKernel } from '../../engine/dataframe/kernel.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import type { Roles } from '../instances.ts';
import { argmax } from '../optimize/vector-math.ts';
import { column, featuresCol, labelCol, predictionCol } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns, inputColumn, marksOf } from '../schema.ts';

export const CLASSIFIER_PARAMS = {
  featuresCol,
  labelCol,
  predictionCol,
  probabilityCol: column('probability', "The column for each class's probability."),
  rawPredictionCol: column('rawPrediction', "The column for each class's raw score."),
};

type ClassifierParams = Values<typeof CLASSIFIER_PARAMS> & { readonly weightCol?: string };

export interface ClassifierRoles extends Roles {
  /** The number of classes, if the label is an index. */
  readonly declaredClasses?: number;
}

export function classifierRoles(
  stage: string,
  dataset: DataFrame,
  params: ClassifierParams,
): ClassifierRoles {
  const { featuresCol, labelCol, weightCol, predictionCol, probabilityCol, rawPredictionCol } =
    params;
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
  readonly link: 'logistic' | 'softmax' | 'shares';
  /** For `logistic`: the probability above which a row is class 1. */
  readonly threshold?: number;
}

function probabilities({ values, size, length }: VectorColumn, { link }: Decision): VectorColumn {
  const result = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += size) {
    if (link === 'logistic') {
      result[start] = 1 / (1 + Math.exp(-values[start]));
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

function classes({ values, size, length }: VectorColumn, { threshold }: Decision): Float64Array {
  const chosen = new Float64Array(length);
  const edge = threshold === undefined ? undefined : Math.log(threshold / (1 - threshold));
  for (let row = 0; row < length; row++) {
    chosen[row] =
      edge === undefined ? argmax(values, row * size, size) : Number(values[2 * row + 1] > edge);
  }
  return chosen;
}

const toProbabilities = defineKernel<Decision, VectorColumn>('probability', ([raw], decision) =>
  probabilities(raw, decision),
);
const toClass = defineKernel<Decision, VectorColumn>('predict', ([raw], decision) =>
  numberColumn('double', classes(raw, decision)),
);

/** Adds a classifier's three columns, but for any whose name is empty. */
export function classify(
  stage: string,
  dataset: DataFrame,
  params: ClassifierParams,
  score: (features: Column) => Column,
  decision: Decision,
): DataFrame {
  const { featuresCol, rawPredictionCol, probabilityCol, predictionCol } = params;
  const scores = score(inputColumn(stage, dataset, featuresCol, 'vectors'));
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

/** The class of one vector, worked out on the spot. */
export function classifyOne(
  features: Vector,
  score: (features: VectorColumn) => VectorColumn,
  decision: Decision,
): number {
  return classes(score(columnOf('vector', [features]) as VectorColumn), decision)[0];
}
