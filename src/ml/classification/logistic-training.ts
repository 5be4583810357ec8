import { defineProgram } from '../../engine/execution/program.ts';
import { defineStep } from '../../engine/execution/step.ts';
import type { LossAndGradient } from '../../engine/kernels/logistic.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { minimize } from '../optimize/lbfgs.ts';
import { addScaled, dot, sumOf } from '../optimize/vector-math.ts';
import { invalidParameter } from '../stage.ts';
import { deviationsOf, mergeSummaries, summarize } from '../stat/summary.ts';
import type { ClassifierRoles } from './classifier.ts';
import { classWeights, mergeClassWeights } from './labels.ts';
import { evaluateLoss, prepareLoss } from './logistic-loss.ts';
import type { Scaling } from './logistic-loss.ts';

interface Training {
  readonly roles: ClassifierRoles;
  readonly params: {
    readonly family: 'auto' | 'binomial' | 'multinomial';
    readonly maxIter: number;
    readonly tol: number;
    readonly regParam: number;
    readonly elasticNetParam: number;
    readonly fitIntercept: boolean;
    readonly standardization: boolean;
  };
}

/** A row of weights and an intercept for each class, or just one for a binary model. */
export interface LinearWeights {
  readonly weights: Float64Array;
  readonly intercepts: Float64Array;
}

const survey = defineStep('summarize labelled rows', (instances: Instances, roles: Roles) => ({
  ...summarize(instances.features, instances.weights),
  classes: classWeights(instances, roles),
}));

function centred(values: Float64Array): Float64Array {
  const mean = sumOf(values) / values.length;
  return values.map((value) => value - mean);
}

/** The weights on the features as they were given. */
function unscaled(
  x: Float64Array,
  { centres, scales }: Scaling,
  centresWeights: boolean,
): LinearWeights {
  const width = scales.length;
  const sets = x.length / (width + 1);
  const weights = new Float64Array(sets * width).map(
    (_, at) => x[at + Math.floor(at / width)] * scales[at % width],
  );
  const intercepts = new Float64Array(sets).map(
    (_, k) => x[k * (width + 1) + width] - dot(centres, weights.subarray(k * width)),
  );
  if (sets === 1) return { weights, intercepts };
  // Softmax is the same for any common shift. Unless a penalty has chosen one, take the mean away.
  for (let j = 0; centresWeights && j < width; j++) {
    centred(intercepts.map((_, k) => weights[k * width + j])).forEach(
      (weight, k) => (weights[k * width + j] = weight),
    );
  }
  return { weights, intercepts: centred(intercepts) };
}

export const trainLogistic = defineProgram(
  'LogisticRegression',
  async (job, { plan, roles, params }: OnPlan & Training) => {
    const { family, maxIter, tol, regParam, elasticNetParam, fitIntercept, standardization } =
      params;
    job.expect(0.2, 'Summarising the features');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(survey, roles));
    const summary = mergeSummaries(roles.stage, parts);
    const classes = mergeClassWeights(
      parts.map((part) => part.classes),
      roles,
      roles.declaredClasses,
    );
    if (family === 'binomial' && classes.length > 2) {
      throw invalidParameter(
        `The binomial family takes two classes, but "${roles.labelCol}" has ${classes.length}. Set family to "auto".`,
      );
    }

    const width = summary.size;
    const scales = deviationsOf(summary).map((deviation) => deviation && 1 / deviation);
    const scaling = { scales, centres: fitIntercept ? summary.mean : new Float64Array(width) };
    const terms = instances.map(prepareLoss, scaling).keep();
    const isSoftmax = family === 'multinomial' || classes.length > 2;
    const priors = isSoftmax
      ? centred(Float64Array.from(classes, Math.log1p))
      : [Math.log(classes[1] / classes[0])];
    const isIntercept = (at: number): boolean => at % (width + 1) === width;
    const start = new Float64Array(priors.length * (width + 1)).map((_, at) =>
      fitIntercept && isIntercept(at) ? priors[Math.floor(at / (width + 1))] : 0,
    );
    /** What each coordinate is multiplied by before it is penalised. */
    const penalised = start.map((_, at) =>
      isIntercept(at) ? 0 : standardization ? 1 : scales[at % (width + 1)],
    );
    const [l1, l2] = [regParam * elasticNetParam, regParam * (1 - elasticNetParam)];

    async function objective(x: Float64Array): Promise<LossAndGradient> {
      const sums = await job.collect(terms.map(evaluateLoss, x));
      const gradient = sums.reduce(
        (total, part) => addScaled(total, 1, part.gradient),
        new Float64Array(x.length) as Float64Array,
      );
      let loss = sumOf(sums.map((part) => part.loss)) / summary.weight;
      for (let at = 0; at < x.length; at++) {
        const pull = l2 * penalised[at] * penalised[at] * x[at];
        gradient[at] = isIntercept(at) && !fitIntercept ? 0 : gradient[at] / summary.weight + pull;
        loss += (pull * x[at]) / 2;
      }
      return { loss, gradient };
    }

    const { x, history } = await minimize({
      objective,
      start,
      maxIter,
      tol,
      l1: l1 > 0 ? penalised.map((factor) => l1 * factor) : undefined,
      // Most fits converge long before maxIter.
      onIteration: (done) =>
        job.expect(
          0.2 + 0.8 * Math.max((done + 1) / maxIter, 1 - 0.9 ** (done + 1)),
          `Iteration ${done + 1}`,
        ),
    });
    return { ...unscaled(x, scaling, regParam === 0), history };
  },
);
