// What CrossValidator and TrainValidationSplit share.
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { sideBySide } from '../../common/side-by-side.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import type { Accessors } from '../accessors.ts';
import { Model } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { allStagesIn, toParamMap } from '../param-map.ts';
import type { ParamMap } from '../param-map.ts';
import { flag, invalidParameter, parallelism, seed } from '../params.ts';
import type { Param, Specs, Values } from '../params.ts';
import { partOf } from '../progress.ts';
import { unusedName } from '../schema.ts';
import type { Estimator, Evaluator, Params, Transformer } from '../stage.ts';

export type Tunable = Estimator & { copy(extra: ParamMap): Estimator };

function having<T>(methods: readonly string[], wanted: string, doc: string): Param<T | undefined> {
  const accepts = (value: unknown): boolean =>
    methods.every((method) => typeof (value as Record<string, unknown>)?.[method] === 'function');
  return { doc, fallback: undefined, wanted, accepts };
}

const estimatorParamMaps: Param<readonly ParamMap[] | undefined> = {
  doc: 'The combinations of parameters to try.',
  fallback: undefined,
  wanted: "the result of a ParamGridBuilder's build()",
  accepts: (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((map) => Array.isArray(map) && map.every((pair) => pair?.parent)),
};

export const SEARCH_PARAMS = {
  estimator: having<Tunable>(['fit', 'copy'], 'an estimator or a Pipeline', 'What to tune.'),
  estimatorParamMaps,
  evaluator: having<Evaluator>(
    ['evaluate', 'isLargerBetter'],
    'an evaluator',
    'What scores each fit.',
  ),
  seed,
  parallelism,
  collectSubModels: flag(false, 'Whether to keep every model that it tries, as `subModels`.'),
};

export interface Search {
  readonly bestModel: Transformer;
  /** By combination, and then by fold. */
  readonly metrics: readonly (readonly number[])[];
  /** By fold, and then by combination. */
  readonly subModels?: readonly (readonly Transformer[])[];
}

/** One combination on one fold. */
interface Trial {
  readonly candidate: Estimator;
  readonly held: Column;
}

export function meanOf(values: readonly number[]): number {
  return sumOf(values) / values.length;
}

/** Each fold says, from a row's uniform draw, whether the row is for validation. */
export async function search(
  tuner: Pick<Params<typeof SEARCH_PARAMS>, 'kind' | 'params' | 'required'>,
  dataset: DataFrame,
  folds: readonly ((draw: Column) => Column)[],
  options?: JobOptions,
): Promise<Search> {
  const [estimator, maps, evaluator] = [
    tuner.required('estimator'),
    tuner.required('estimatorParamMaps'),
    tuner.required('evaluator'),
  ];
  const uids = allStagesIn(estimator).map(({ uid }) => uid);
  const stray = maps.flat().find(({ parent }) => !uids.includes(parent));
  if (stray) {
    throw invalidParameter(
      `${tuner.kind}'s grid varies ${stray.name} of ${stray.parent}, which is not part of its estimator. Build the grid from the very stages that it tunes.`,
    );
  }
  const candidates = maps.map((map) => estimator.copy(map));
  const name = unusedName(dataset, 'draw');
  const drawn = dataset.withColumn(name, F.rand(tuner.params.seed)).cache();
  const trials = folds.flatMap((isHeldOut) =>
    candidates.map((candidate) => ({ candidate, held: isHeldOut(F.col(name)) })),
  );
  const fits = trials.length + 1;
  const signal = options?.signal;
  const { collectSubModels } = tuner.params;
  const tried: Transformer[] = [];
  const scoreOf = async (trial: Trial, own: JobOptions): Promise<number> => {
    const { candidate, held } = trial;
    const fitted = await candidate.fit(drawn.filter(held.not()).drop(name), own);
    if (collectSubModels) tried[trials.indexOf(trial)] = fitted;
    return evaluator.evaluate(fitted.transform(drawn.filter(held).drop(name)), { signal });
  };
  const [first, ...others] = trials;
  const scored: number[] = [];
  try {
    // The first runs alone: it refuses bad input before any task starts, and it fills the cache.
    scored.push(await scoreOf(first, partOf(options, 0, fits)));
    const rows = await drawn.count({ signal });
    scored.push(
      ...(await sideBySide(others, rows, scoreOf, partOf(options, 1, fits, others.length))),
    );
  } finally {
    drawn.unpersist();
  }
  const metrics = maps.map((_, i) => folds.map((_, fold) => scored[fold * maps.length + i]));
  const scores = metrics.map((all) => meanOf(all) * (evaluator.isLargerBetter() ? 1 : -1));
  const best = scores.indexOf(Math.max(...scores.filter((score) => score === score)));
  if (best >= 0)
    return {
      bestModel: await candidates[best].fit(dataset, partOf(options, fits - 1, fits)),
      metrics,
      subModels: collectSubModels
        ? folds.map((_, fold) => tried.slice(fold * maps.length, (fold + 1) * maps.length))
        : undefined,
    };
  throw new PercikError(
    'INVALID_FEATURE',
    `${tuner.kind} got NaN for every combination, so none is best. For ALS, set coldStartStrategy to "drop".`,
  );
}

export abstract class TunedModel<S extends Specs> extends Model<S> {
  /** @internal */
  declare readonly state: Search;

  /** Fitted on all the rows, with the first of the best combinations. */
  get bestModel(): Transformer {
    return this.state.bestModel;
  }

  override get warnings(): readonly string[] {
    return this.bestModel instanceof Model ? this.bestModel.warnings : [];
  }

  override copy(given: ParamMap | Partial<Values<S>> = []): this {
    const { bestModel } = this;
    const copy = super.copy(given);
    if (!(bestModel instanceof Model)) return copy;
    const state = { ...this.state, bestModel: bestModel.copy(toParamMap(this, given)) };
    return Object.assign(copy, { state });
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.bestModel.transform(dataset);
  }
}

export const DeclaredTunedModel = TunedModel as unknown as abstract new <S extends Specs>(
  params: Partial<Values<S>>,
  state: unknown,
) => TunedModel<S> & Accessors<S>;
