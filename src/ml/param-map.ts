// The ways to give values for the parameters of a stage, and of the stages within it.
import { describeJs, isRecord } from '../engine/types/values/from-js.ts';
import { birthOf, stagesWithin } from './lineage.ts';
import { invalidParameter } from './params.ts';
import type { Params } from './stage.ts';

/** Values for parameters of one stage or several. */
export type ParamMap = readonly {
  readonly parent: string;
  readonly name: string;
  readonly value: unknown;
}[];

const SEPARATOR = '__';

export function fullName({ parent, name }: Omit<ParamMap[number], 'value'>): string {
  return parent + SEPARATOR + name;
}

function isParamMap(value: unknown): value is ParamMap {
  return Array.isArray(value) && value.every((pair) => typeof pair?.parent === 'string');
}

/** The stage and all that it holds, at any depth. A user's own stage has no parameters to set. */
export function allStagesIn(stage: object): Params[] {
  const own = 'uid' in stage ? [stage as Params] : [];
  return [...own, ...stagesWithin(stage).flatMap(allStagesIn)];
}

/** In an object, a key is the name of one of the stage's own parameters, or any full name. */
export function toParamMap(stage: Params, given: unknown): ParamMap {
  if (isParamMap(given)) return given;
  if (!isRecord(given)) {
    throw invalidParameter(
      `${stage.kind} takes its parameters as one object, but got ${describeJs(given)}. Write them as { name: value }.`,
    );
  }
  return Object.entries(given)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const cut = key.lastIndexOf(SEPARATOR);
      return cut > 0
        ? { parent: key.slice(0, cut), name: key.slice(cut + SEPARATOR.length), value }
        : { parent: stage.uid, name: key, value };
    });
}

/**
 * The stage as one call sees it: itself, or a copy with the call's parameters. An estimator's
 * parameter also stands for that of the model which it made, as in Spark.
 */
export function withCallParams<Stage extends Params>(stage: Stage, given: unknown): Stage {
  const map = toParamMap(stage, given);
  if (map.length === 0) return stage;
  const stages = allStagesIn(stage);
  const addressed = map.map((pair) => {
    const owner = stages.find(
      (each) => each.uid === pair.parent || birthOf(each)?.estimator.uid === pair.parent,
    );
    if (owner) return { ...pair, parent: owner.uid };
    throw invalidParameter(
      `The parameter ${pair.name} belongs to ${pair.parent}, which is not part of this ${stage.kind}. Take it from the very stage that it is for.`,
    );
  });
  return stage.copy(addressed);
}
