import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import type { TrainingSummary } from '../model.ts';
import { backtrack, strongWolfe } from './line-search.ts';
import type { Probe } from './line-search.ts';
import { addScaled, dot, norm } from './vector-math.ts';

export interface Problem {
  readonly objective: (x: Float64Array) => Promise<LossAndGradient>;
  readonly start: Float64Array;
  readonly maxIter: number;
  readonly tol: number;
  /** The weight of each coordinate's absolute value. With any, the method is OWL-QN. */
  readonly l1?: Float64Array;
  /** How many past steps shape the next one. */
  readonly corrections?: number;
  readonly onIteration?: (done: number) => void;
}

interface Point extends LossAndGradient {
  readonly x: Float64Array;
  /** With the L1 term, whose gradient at 0 is taken on the side that falls. */
  readonly value: number;
  readonly steepest: Float64Array;
}

interface Correction {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

const CORRECTIONS = 10;
const REMEMBERED_VALUES = 20;

async function evaluate({ objective, l1 }: Problem, x: Float64Array): Promise<Point> {
  const { loss, gradient } = await objective(x);
  if (!l1) return { x, loss, gradient, value: loss, steepest: gradient };
  const steepest = new Float64Array(x.length);
  let value = loss;
  for (let i = 0; i < x.length; i++) {
    const slope = gradient[i];
    if (x[i] !== 0) steepest[i] = slope + Math.sign(x[i]) * l1[i];
    else if (Math.abs(slope) > l1[i]) steepest[i] = slope - Math.sign(slope) * l1[i];
    value += Math.abs(x[i] * l1[i]);
  }
  return { x, loss, gradient, steepest, value };
}

/** The two-loop recursion, over corrections that run from newest to oldest. */
function descent(
  gradient: Float64Array,
  corrections: readonly Correction[],
): Float64Array | undefined {
  const curvatures = corrections.map(({ curvature }) => curvature);
  const direction = gradient.slice();
  const shares = corrections.map(({ step, change }, i) => {
    const share = dot(step, direction) / curvatures[i];
    addScaled(direction, -share, change);
    return share;
  });
  if (curvatures[0] < 0 || shares.includes(NaN)) return undefined;
  const scale =
    corrections.length > 0 ? curvatures[0] / dot(corrections[0].change, corrections[0].change) : 1;
  for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  for (let i = corrections.length - 1; i >= 0; i--) {
    addScaled(
      direction,
      shares[i] - dot(corrections[i].change, direction) / curvatures[i],
      corrections[i].step,
    );
  }
  for (let i = 0; i < direction.length; i++) direction[i] = -direction[i];
  return direction;
}

async function advance(
  problem: Problem,
  from: Point,
  corrections: readonly Correction[],
  isFirst: boolean,
): Promise<Point | undefined> {
  const { x, steepest } = from;
  const direction = descent(steepest, corrections);
  if (!direction) return undefined;
  if (problem.l1)
    for (let i = 0; i < x.length; i++) if (!(direction[i] * steepest[i] < 0)) direction[i] = 0;
  const line = async (step: number): Promise<Point & Probe> => {
    const moved = addScaled(x.slice(), step, direction);
    // OWL-QN stays within one orthant: a coordinate that would change sign stops at 0.
    if (problem.l1)
      for (let i = 0; i < x.length; i++)
        if (Math.sign(moved[i]) !== Math.sign(x[i] || -steepest[i])) moved[i] = 0;
    const point = await evaluate(problem, moved);
    return { ...point, step, slope: dot(point.steepest, direction) };
  };
  const origin = { step: 0, value: from.value, slope: dot(steepest, direction) };
  if (problem.l1) {
    return backtrack(line, origin, {
      first: isFirst ? 0.5 / norm(from.gradient) : 1,
      firstValue: from.loss,
      shrink: isFirst ? 0.1 : 0.5,
    });
  }
  const found = await strongWolfe(line, origin, isFirst ? 1 / norm(direction) : 1);
  return found && found.step * norm(from.gradient) >= 1e-10 ? found : undefined;
}

/**
 * L-BFGS along the very path that Spark takes, so that a fit stopped after ten iterations, far from
 * the optimum, still has Spark's numbers.
 */
export async function minimize(
  problem: Problem,
): Promise<{ x: Float64Array; summary: TrainingSummary }> {
  const { maxIter, tol } = problem;
  let point = await evaluate(problem, problem.start);
  let corrections: Correction[] = [];
  const history = [point.value];
  const losses = [Infinity];
  const hasConverged = (): boolean =>
    norm(point.steepest) <= Math.max(tol * Math.abs(point.value), 1e-8) ||
    Math.abs(point.value - Math.max(...losses.slice(-REMEMBERED_VALUES))) <=
      tol * Math.abs(history[0]);

  let done = 0;
  for (
    let failures = 0;
    done < maxIter && failures < 2 && !hasConverged();
    history.push(point.value)
  ) {
    problem.onIteration?.(done);
    const next = await advance(problem, point, corrections, done === 0);
    if (!next) {
      corrections = [];
      failures++;
      continue;
    }
    const step = addScaled(next.x.slice(), -1, point.x);
    const change = addScaled(next.gradient.slice(), -1, point.gradient);
    corrections = [{ step, change, curvature: dot(step, change) }, ...corrections].slice(
      0,
      problem.corrections ?? CORRECTIONS,
    );
    losses.push(next.loss);
    [point, failures, done] = [next, 0, done + 1];
  }
  const converged = done < maxIter || hasConverged();
  return {
    x: point.x,
    summary: { objectiveHistory: history, totalIterations: history.length - 1, converged },
  };
}
