import { PercikError } from '../common/errors.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { applicationsOf, birthOf, stagesWithin } from '../ml/lineage.ts';
import type { Application, Birth } from '../ml/lineage.ts';
import { Model } from '../ml/model.ts';
import { isSame } from '../ml/stage.ts';
import type { ParamMap } from '../ml/param-map.ts';
import type { Params } from '../ml/stage.ts';
import { distinctNames } from './column-names.ts';
import {
  apply,
  call,
  dict,
  float,
  index,
  keywords,
  list,
  member,
  method,
  step,
  value,
} from './python/code.ts';
import type { Code, Step } from './python/code.ts';
import { Relation } from './relation.ts';
import { everyStage, isBuiltIn, isInSpark, sparkParams } from './stage-kinds.ts';
import type { Translation } from './translation.ts';

type Values = Params['params'];

/** The parameters whose value is one stage. */
const HELD_STAGES = ['estimator', 'evaluator', 'classifier'];

const isResampler = (stage: object): boolean => 'resample' in stage;
const isTuner = ({ params }: Params): boolean => 'estimatorParamMaps' in params;

/** Its plan says better than its text what it does to a vector. */
const indexes = ({ params }: Params): boolean => String(params.statement).includes('[');

/** Whether a fit is written as one call. If not, each of its stages' fits is. */
function isFitWhole(estimator: Params): boolean {
  if (estimator.kind !== 'Pipeline') return everyStage(estimator, () => true);
  const stages = stagesWithin(estimator);
  return (
    stages.length > 1 &&
    !stages.some(isResampler) &&
    everyStage(estimator, (stage) => !indexes(stage))
  );
}

/** Whether a model travels as a file, having been loaded rather than fitted here. */
function isShipped(stage: Params): boolean {
  const isLoaded = (each: Params): boolean => !birthOf(each) && isInSpark(each);
  const hasLearnt = !everyStage(stage, (each) => !(each instanceof Model) || each.state === null);
  return hasLearnt && everyStage(stage, isLoaded);
}

function hintFor({ kind, params }: Params): string {
  return 'metricName' in params
    ? `${params.metricName} evaluator`
    : kind.replace(/^KMeans/, 'kmeans');
}

/** An entry of a map of parameters, in which PySpark does not turn an int into a float. */
function paramEntry(stage: Params, made: Step, name: string, given: unknown): [Code, Code] {
  const isFloat = stage.getParam(name).range?.type === 'number';
  return [member(made, name), isFloat ? float(given as number) : value(given)];
}

/** Translates estimators, transformers and the fits that made models. */
export class Stages {
  readonly #made = new Map<object, Step>();
  readonly #fitted = new Map<Birth, Step>();
  /** The latest of each, for a tuner's grid to refer to. */
  readonly #byUid = new Map<string, readonly [Params, Step]>();

  constructor(private readonly context: Translation) {}

  isApplied(plan: Plan): boolean {
    return this.#applicationOf(plan) !== undefined;
  }

  /** The table that a stage gave, if this is one. */
  async applied(plan: Plan): Promise<Relation | undefined> {
    const application = this.#applicationOf(plan);
    if (!application) return undefined;
    const { stage, params, method: name, args } = application;
    const { tables, spell } = this.context;
    const given: Code[] = [];
    for (const arg of args) {
      const table = arg instanceof DataFrame && (await tables.of(arg.plan));
      given.push(table ? table.arranged(arg.plan.output).code : value(arg));
    }
    const action = member(Object.assign(await this.of(stage, params), { isNamed: true }), name);
    const code =
      given.length === 1 && args[0] instanceof DataFrame
        ? apply(action, given[0])
        : call(action, ...given);
    const hint = everyStage(stage, (each) => !('predictionCol' in each.params))
      ? 'prepared'
      : 'predictions';
    return new Relation(
      step(hint, code, { caching: 'shared' }),
      plan.output,
      distinctNames(plan.output, spell),
      spell,
    );
  }

  async of(
    stage: object,
    params = (stage as Params).params,
    siblings: readonly object[] = [],
  ): Promise<Step> {
    if (!isBuiltIn(stage)) {
      throw new PercikError(
        'UNTRANSLATABLE',
        'A stage of your own is JavaScript, and cannot be translated to PySpark. Export the table that the pipeline gives, rather than the pipeline.',
      );
    }
    const made = this.#made.get(params) ?? (await this.#make(stage, params, siblings));
    this.context.name(stage, made);
    this.#made.set(params, made);
    this.#byUid.set(stage.uid, [stage, made]);
    return made;
  }

  #applicationOf(plan: Plan): Application | undefined {
    return applicationsOf(plan).find(({ stage }) => {
      if (stagesWithin(stage).length === 0) return isBuiltIn(stage) && !indexes(stage);
      const birth = birthOf(stage);
      if (birth) return isFitWhole(birth.estimator);
      return (
        isShipped(stage) ||
        (stagesWithin(stage).length > 1 && everyStage(stage, (each) => !indexes(each)))
      );
    });
  }

  async #make(stage: Params, params: Values, siblings: readonly object[]): Promise<Step> {
    const [birth, hint] = [birthOf(stage), hintFor(stage)];
    if (birth && isFitWhole(birth.estimator))
      return this.#changed(stage, await this.#fit(stage, birth, hint), birth.params, params);
    if (stage instanceof Model && isTuner(stage)) return this.of(stagesWithin(stage)[0]);
    if (isShipped(stage))
      return this.#changed(
        stage,
        await this.context.inputs.model(stage, hint),
        stage.params,
        params,
      );
    return step(hint, await this.#construct(stage, params, siblings));
  }

  async #fit(model: Params, birth: Birth, hint: string): Promise<Step> {
    const { estimator, dataset, parent } = birth;
    if (!this.#fitted.has(birth)) {
      const whole = parent && birthOf(parent);
      let code: Code;
      if (parent && whole && isFitWhole(whole.estimator)) {
        const [owner, position] = [
          await this.of(parent),
          stagesWithin(parent).findIndex((each) => birthOf(each) === birth),
        ];
        code = isTuner(parent)
          ? member(owner, 'bestModel')
          : index(member(owner, 'stages'), value(position));
      } else {
        const rows = (await this.context.tables.of(dataset.plan)).arranged(dataset.plan.output);
        code = method(await this.of(estimator), 'fit', rows.code);
      }
      this.#fitted.set(
        birth,
        step(model.kind === 'PipelineModel' ? 'pipeline model' : hint, code, { isNamed: true }),
      );
    }
    return this.#fitted.get(birth) as Step;
  }

  /** A model whose parameters were set after its fit. */
  #changed(stage: Params, model: Step, before: Values, after: Values): Step {
    const changes = sparkParams(after, this.context.spell).filter(
      ([name]) => !['stages', ...HELD_STAGES].includes(name) && !isSame(before[name], after[name]),
    );
    if (changes.length === 0) return model;
    const extra = dict(changes.map(([name, given]) => paramEntry(stage, model, name, given)));
    return step(model.hint, method(model, 'copy', extra), { isNamed: true });
  }

  async #construct(stage: Params, params: Values, siblings: readonly object[]): Promise<Code> {
    const { kind } = stage;
    const options: Record<string, Code> = {};
    const chosen = sparkParams(params, this.context.spell, siblings).filter(
      // Spark's own default seed changes from run to run, and our stages there have no defaults.
      ([name]) =>
        name === 'seed' ||
        !isInSpark(stage) ||
        !isSame(params[name], stage.getParam(name).defaultValue),
    );
    for (const [name, given] of chosen) options[name] = await this.#param(name, given);
    if (kind === 'TextCleaner') {
      if (!params.expand) options.replacements = dict([]);
      else options.replacements = step('replacements', options.replacements);
      if (params.lemmatize || params.contentWordsOnly)
        options.lexicon = await this.context.inputs.lexicon();
    }
    if (kind === 'PipelineModel') return call(kind, options.stages ?? list([]));
    const resamples = kind === 'Pipeline' && stagesWithin(stage).some(isResampler);
    const setLater = (stage.declaration.setOnly ?? []).filter((name) => name in options);
    const atOnce = Object.entries(options).filter(([name]) => !setLater.includes(name));
    return setLater.reduce(
      (made, name) => method(made, `set${name[0].toUpperCase()}${name.slice(1)}`, options[name]),
      call(resamples ? 'ResamplingPipeline' : kind, ...keywords(Object.fromEntries(atOnce))),
    );
  }

  async #param(name: string, given: unknown): Promise<Code> {
    if (HELD_STAGES.includes(name)) return this.of(given as object);
    if (name === 'stopWords') return step('stop words', value(given));
    if (name === 'estimatorParamMaps') {
      const entry = ({ parent, name, value: chosen }: ParamMap[number]): [Code, Code] =>
        paramEntry(...(this.#byUid.get(parent) as [Params, Step]), name, chosen);
      return step('grid', list((given as ParamMap[]).map((map) => dict(map.map(entry)))));
    }
    if (name !== 'stages') return value(given);
    const stages: Code[] = [];
    for (const inner of given as Params[])
      stages.push(await this.of(inner, inner.params, given as object[]));
    return list(stages);
  }
}
