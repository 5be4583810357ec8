import type { Batch } from '../../columns/column.ts';
import { Frame } from '../../expressions/frame.ts';
import type { Layout } from '../../expressions/frame.ts';
import { defineStep } from '../../runtime/step.ts';
import { aggregate, distinct } from './aggregate.ts';
import { explode } from './explode.ts';
import type { Operator } from './operator.ts';
import { wholeBatch } from './pieces.ts';
import type { Pieces } from './pieces.ts';
import { probe } from './probe.ts';
import type { BuildSide } from './probe.ts';
import { expand, filter, project, sample, slice } from './row-wise.ts';
import { sort, window } from './sort.ts';

/** Operators that one task runs together. Each asks the one before it for a piece of rows at a time. */
export interface Pipeline extends Layout {
  readonly operators: readonly Operator[];
  /** The ids of the fields to give. */
  readonly output: readonly number[];
}

/** A partition, and with it the build tables if the pipeline has joins. */
export type PipelineInput = Batch | readonly [Batch, ...BuildSide[]];

function apply(
  pieces: Pieces,
  operator: Operator,
  tables: readonly BuildSide[],
  partition: number,
): Pieces {
  switch (operator.kind) {
    case 'filter':
      return filter(pieces, operator);
    case 'project':
      return project(pieces, operator);
    case 'expand':
      return expand(pieces, operator);
    case 'sample':
      return sample(pieces, operator, partition);
    case 'explode':
      return explode(pieces, operator);
    case 'aggregate':
      return aggregate(pieces, operator);
    case 'distinct':
      return distinct(pieces, operator);
    case 'sort':
      return sort(pieces, operator);
    case 'slice':
      return slice(pieces, operator);
    case 'window':
      return window(pieces, operator);
    case 'probe':
      return probe(pieces, operator, tables[operator.table]);
  }
}

export const runPipeline = defineStep(
  'pipeline',
  (input: PipelineInput, pipeline: Pipeline, { partition }): Batch => {
    const [batch, ...tables] = 'columns' in input ? [input] : input;
    let pieces: Pieces = [Frame.of(batch, pipeline, partition)];
    for (const operator of pipeline.operators) pieces = apply(pieces, operator, tables, partition);
    return wholeBatch(pieces, pipeline.output);
  },
);
