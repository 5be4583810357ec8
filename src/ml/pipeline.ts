import type { JobOptions } from '../common/job-options.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { Model } from './model.ts';
import type { Param } from './params.ts';
import { partOf } from './progress.ts';
import type { Resampler } from './sampling/class-sizes.ts';
import { modelOf } from './declaration.ts';
import type { Declaration } from './declaration.ts';
import { DeclaredEstimator } from './roles/estimator.ts';
import type { Estimator, Transformer } from './stage.ts';

export type PipelineStage = Estimator | Transformer | Resampler;

const stages: Param<readonly PipelineStage[]> = {
  doc: 'The estimators, transformers and resamplers, in order.',
  fallback: [],
  wanted: 'an array of estimators and transformers',
  accepts: (value) =>
    Array.isArray(value) &&
    value.every((step) => typeof (step?.fit ?? step?.transform ?? step?.resample) === 'function'),
};

/**
 * Fits each estimator on what the stages before it make of the data. A resampler changes only
 * those training rows, and is left out of the model.
 */
export class Pipeline extends DeclaredEstimator<typeof Pipeline.specs, PipelineModel> {
  static readonly specs = { stages };
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'Pipeline',
    sparkPackage: 'ml',
    model: () => PipelineModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<PipelineModel> {
    const steps = this.params.stages;
    const learners = steps.filter((step) => 'fit' in step || 'resample' in step).length;
    const fitted: Transformer[] = [];
    let [current, done] = [dataset, 0];
    for (const step of steps) {
      if ('resample' in step) {
        current = await step.resample(current, partOf(options, done++, learners));
        continue;
      }
      const transformer =
        'fit' in step ? await step.fit(current, partOf(options, done++, learners)) : step;
      fitted.push(transformer);
      if (done < learners) current = transformer.transform(current);
    }
    return new PipelineModel(fitted);
  }
}

const FITTED: { stages: Param<readonly Transformer[]> } = {
  stages: {
    doc: 'The models and transformers, in order.',
    fallback: [],
    wanted: 'an array of models and transformers',
    accepts: (value: unknown): boolean =>
      Array.isArray(value) && value.every((step) => typeof step?.transform === 'function'),
  },
};

export class PipelineModel extends Model<typeof PipelineModel.specs, null> {
  static readonly specs = FITTED;
  /** @internal */
  static readonly declaration = modelOf(Pipeline, 'PipelineModel');

  constructor(stages: readonly Transformer[] | { readonly stages: readonly Transformer[] }) {
    super(Array.isArray(stages) ? { stages } : (stages as object), null);
  }

  get stages(): readonly Transformer[] {
    return this.params.stages;
  }

  override get warnings(): readonly string[] {
    return this.stages.flatMap((step) => (step instanceof Model ? step.warnings : []));
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.stages.reduce((current, step) => step.transform(current), dataset);
  }
}
