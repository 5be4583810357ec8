import type { JobOptions } from '../common/job-options.ts';
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { Param } from './params.ts';
import { partOf } from './progress.ts';
import { stage } from './stage.ts';
import type { Estimator, Transformer } from './stage.ts';

export type PipelineStage = Estimator | Transformer;

function isEstimator(step: PipelineStage): step is Estimator {
  return 'fit' in step;
}

const stages: Param<readonly PipelineStage[]> = {
  doc: 'The estimators and transformers, in order.',
  fallback: [],
  wanted: 'an array of estimators and transformers',
  accepts: (value) =>
    Array.isArray(value) &&
    value.every((step) => typeof (step?.fit ?? step?.transform) === 'function'),
};

/** Fits each estimator on what the stages before it make of the data. */
export class Pipeline extends stage('Pipeline', { stages }) {
  async fit(dataset: DataFrame, options?: JobOptions): Promise<PipelineModel> {
    const steps = this.params.stages;
    const estimators = steps.filter(isEstimator).length;
    const fitted: Transformer[] = [];
    let [current, done] = [dataset, 0];
    for (const step of steps) {
      const transformer = isEstimator(step)
        ? await step.fit(current, partOf(options, done++, estimators))
        : step;
      fitted.push(transformer);
      if (done < estimators) current = transformer.transform(current);
    }
    return new PipelineModel(fitted);
  }
}

export class PipelineModel {
  constructor(readonly stages: readonly Transformer[]) {}

  transform(dataset: DataFrame): DataFrame {
    return this.stages.reduce((current, step) => step.transform(current), dataset);
  }
}
