import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { loadInstances, vectorsOfSize } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { logGamma } from '../stat/distributions.ts';
import { digamma } from './gamma-functions.ts';
import { checkCounts, Inference } from './inference.ts';
import type { Topics } from './inference.ts';

export interface Likelihood {
  /** A lower bound on the log-likelihood. */
  readonly bound: number;
  /** The sum of all counts. */
  readonly tokens: number;
}

export const boundDocuments = defineStep(
  'bound the likelihood',
  ({ features }: Instances, { roles, topics }: { roles: Roles; topics: Topics }): Likelihood => {
    const size = topics.weights.length / topics.alpha.length;
    checkCounts(roles, vectorsOfSize(roles.stage, roles.featuresCol, features, size));
    const inference = new Inference(features, topics);
    let bound = 0;
    for (let row = 0; row < features.length; row++)
      if (inference.infer(row)) bound += inference.bound();
    return { bound, tokens: sumOf(features.values) };
  },
);

/** The part of the bound that is there with no documents: minus the topics' divergence from their prior. */
function boundOfTopics({ weights, totals }: Topics, eta: number): number {
  const k = totals.length;
  const logTotals = totals.map(digamma);
  let bound = k * logGamma((eta * weights.length) / k) - sumOf(totals.map(logGamma));
  const ofPrior = logGamma(eta);
  for (let at = 0; at < weights.length; at++) {
    const weight = weights[at];
    bound += (eta - weight) * (digamma(weight) - logTotals[at % k]) + logGamma(weight) - ofPrior;
  }
  return bound;
}

export const boundLikelihood = defineProgram(
  'LDA likelihood',
  async (
    job,
    { plan, roles, topics, eta }: OnPlan & { roles: Roles; topics: Topics; eta: number },
  ): Promise<Likelihood> => {
    const documents = await loadInstances(job, plan, roles);
    const parts = await job.collect(documents.map(boundDocuments, { roles, topics }));
    return {
      bound: sumOf(parts.map(({ bound }) => bound)) + boundOfTopics(topics, eta),
      tokens: sumOf(parts.map(({ tokens }) => tokens)),
    };
  },
);
