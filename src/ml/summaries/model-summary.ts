// What all summaries share: a model, and the rows that it is judged on.
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { birthOf } from '../lineage.ts';
import type { Model } from '../model.ts';
import { checkDataset } from '../roles/dataset.ts';
import { unusedName } from '../schema.ts';

export interface Subject {
  /** A copy, which later changes to the model's parameters do not reach. */
  readonly model: Model;
  /** Absent for the training rows of a model that was loaded. */
  readonly dataset?: DataFrame;
}

const OUTPUTS = ['prediction', 'probability', 'rawPrediction'];

/** A summary needs even the columns that the model was told to leave out. */
function subjectOf(model: Model, params: Model['params'], dataset: DataFrame): Subject {
  const leftOut = OUTPUTS.filter((name) => params[`${name}Col`] === '');
  const names = leftOut.map((name) => [`${name}Col`, unusedName(dataset, name)]);
  return { model: model.copy({ ...params, ...Object.fromEntries(names) }), dataset };
}

/** The model as it was fitted, and the rows that it was fitted on. */
export function trainingOf(model: object): Subject {
  const birth = birthOf(model);
  const fitted = model as Model;
  return birth ? subjectOf(fitted, birth.params, birth.dataset) : { model: fitted };
}

/** What a model's `evaluate` does. The main figures are found now, so that `options` govern the work. */
export async function evaluated<
  Summary extends { measure(options?: JobOptions): Promise<unknown> },
>(
  Class: new (subject: Subject) => Summary,
  model: object,
  dataset: DataFrame,
  options?: JobOptions,
): Promise<Summary> {
  const { kind, params } = model as Model;
  checkDataset(kind, 'evaluate', dataset);
  const summary = new Class(subjectOf(model as Model, params, dataset));
  await summary.measure(checkJobOptions('evaluate', options));
  return summary;
}

/** Runs a job when it is first asked for, and again only if it failed. */
export function once<T>(
  job: (options?: JobOptions) => Promise<T>,
): (options?: JobOptions) => Promise<T> {
  let result: Promise<T> | undefined;
  return (options) =>
    (result ??= job(options).catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}

/** How a model does on some rows. A figure that needs a pass over them is a promise. */
export class ModelSummary {
  readonly #subject: Subject;
  #predictions: DataFrame | undefined;

  /** @internal */
  constructor(subject: Subject) {
    this.#subject = subject;
  }

  /** The rows, with the model's columns added. */
  get predictions(): DataFrame {
    const { model, dataset } = this.#subject;
    if (dataset) return (this.#predictions ??= model.transform(dataset));
    throw new PercikError(
      'INVALID_MODEL',
      `This ${model.kind} was loaded, and a saved model does not hold its training rows. Give the rows to its ${'evaluate' in model ? 'evaluate' : 'transform'}.`,
    );
  }

  get featuresCol(): string {
    return this.model.params.featuresCol as string;
  }

  get predictionCol(): string {
    return this.model.params.predictionCol as string;
  }

  /** @internal */
  get model(): Model {
    return this.#subject.model;
  }
}

/** The summary of a model that predicts a label. */
export class SupervisedSummary extends ModelSummary {
  get labelCol(): string {
    return this.model.params.labelCol as string;
  }

  get weightCol(): string | undefined {
    return this.model.params.weightCol as string | undefined;
  }
}
