import { columnOf } from '../engine/columns/build.ts';
import { denseVectorColumn } from '../engine/columns/column.ts';
import type { ColumnData, VectorColumn } from '../engine/columns/column.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { Definition } from '../engine/expressions/definitions.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { defineKernel } from '../engine/functions/kernel.ts';
import type { Vector } from '../engine/types/values/vectors.ts';
import { vectorsOfSize } from './instances.ts';
import { inputColumn } from './schema.ts';

/** A model as its errors name it. */
export interface Owner {
  readonly kind: string;
  readonly params: { readonly featuresCol: string };
}

/** A model's scores: a vector for each row. */
export interface Scorer {
  column(dataset: DataFrame): Column;
  /** Of one vector, worked out on the spot. */
  one(features: Vector): VectorColumn;
}

/** The size of the vectors that a model takes, and of those that it gives. */
export interface Shape {
  readonly features: number;
  readonly scores: number;
}

/** Defines how a kind of model scores rows, from plain data, both in a plan and on the spot. */
export function defineScorer<Data>(
  name: string,
  compute: (vectors: VectorColumn, data: Data) => Float64Array,
): ((owner: Owner, shape: Shape, data: Data) => Scorer) & { readonly definition: Definition } {
  type Call = Shape & { stage: string; column: string; data: Data };
  const score = (
    input: ColumnData,
    { stage, column, features, scores, data }: Call,
  ): VectorColumn =>
    denseVectorColumn(
      input.length,
      scores,
      compute(vectorsOfSize(stage, column, input, features), data),
    );
  const kernel = defineKernel<Call>(name, ([input], call) => score(input, call));
  const scorerOf = (owner: Owner, shape: Shape, data: Data): Scorer => {
    const stage = owner.kind;
    const column = owner.params.featuresCol;
    const call = { stage, column, ...shape, data };
    return {
      column: (dataset) =>
        kernel([inputColumn(stage, dataset, column, 'vectors')], { type: 'vector', data: call }),
      one: (features) => score(columnOf('vector', [features]), call),
    };
  };
  return Object.assign(scorerOf, { definition: kernel.definition });
}

/** One margin for each row, as the scores `[-margin, margin]` of two classes. */
export function bothSides(margins: Float64Array): Float64Array {
  const scores = new Float64Array(2 * margins.length);
  for (let row = 0; row < margins.length; row++)
    scores[2 * row] = -(scores[2 * row + 1] = margins[row]);
  return scores;
}
