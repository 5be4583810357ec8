import { descend } from '../../engine/compute/kernels/histograms.ts';
import type { BinnedRows, Routes } from '../../engine/compute/kernels/histograms.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { checkBinary } from '../classification/labels.ts';
import { bagged } from './binned-rows.ts';
import { grow } from './grow-forest.ts';
import type { Forest } from './grow-forest.ts';
import type { ForestParams } from './params.ts';
import { prepareGrowth } from './prepare-growth.ts';
import type { TreeTraining } from './prepare-growth.ts';
import type { TreeNode } from './tree-node.ts';

/** What the next tree is fitted to: the way down the loss, for a row with this target and margin. */
const RESIDUALS = {
  logistic: (target: number, margin: number) => (4 * target) / (1 + Math.exp(2 * target * margin)),
  squared: (target: number, margin: number) => 2 * (target - margin),
  absolute: (target: number, margin: number) => (target - margin < 0 ? -1 : 1),
};

export interface Boosting {
  readonly maxIter: number;
  readonly stepSize: number;
  readonly lossType: keyof typeof RESIDUALS;
}

interface Round extends BinnedRows {
  readonly targets: Float64Array;
  /** The weighted sum of the trees so far. */
  readonly margins: Float64Array;
}

/** The classes 0 and 1 become the targets -1 and 1. */
export const firstRound = defineStep(
  'first residuals',
  (rows: BinnedRows, hasClasses: boolean): Round => {
    const targets = new Float64Array(rows.labels);
    if (hasClasses)
      for (let row = 0; row < targets.length; row++) targets[row] = 2 * targets[row] - 1;
    const reached = rows.reached.map((nodes) => nodes.slice());
    return {
      ...rows,
      reached,
      targets,
      labels: targets,
      margins: new Float64Array(targets.length),
    };
  },
);

interface Update {
  readonly routes: Routes;
  /** By node: what it adds to the margin. */
  readonly steps: Float64Array;
  readonly lossType: Boosting['lossType'];
  readonly params: ForestParams;
}

export const nextRound = defineStep(
  'residuals',
  (rows: Round, { routes, steps, lossType, params }: Update, { partition }): Round => {
    const [nodes, residual, { length }] = [
      descend(rows, routes),
      RESIDUALS[lossType],
      rows.targets,
    ];
    const [margins, labels] = [new Float64Array(length), new Float64Array(length)];
    for (let row = 0; row < length; row++) {
      margins[row] = rows.margins[row] + steps[nodes[row]];
      labels[row] = residual(rows.targets[row], margins[row]);
    }
    return { ...rows, ...bagged(length, params, partition), margins, labels };
  },
);

export const boost = defineProgram(
  'boost trees',
  async (
    job,
    { boosting, ...training }: OnPlan & TreeTraining & { boosting: Boosting },
  ): Promise<Forest> => {
    const { maxIter, stepSize, lossType } = boosting;
    const growth = await prepareGrowth(job, training);
    if (training.hasClasses) checkBinary(training.roles, growth.classes);
    const paramsOf = (round: number): ForestParams => ({
      ...growth.params,
      seed: BigInt(growth.params.seed) + BigInt(round),
    });
    const weights = Array.from({ length: maxIter }, (_, round) => (round === 0 ? 1 : stepSize));
    const roots: TreeNode[] = [];
    let rows = growth.rows.map(firstRound, training.hasClasses).keep();
    let spent: typeof rows | undefined;
    for (const [round, weight] of weights.entries()) {
      job.expect(0.3 + (0.7 * (round + 1)) / maxIter, `Growing tree ${round + 1}`);
      const [tree] = await grow({ ...growth, rows, params: paramsOf(round) });
      roots.push(tree.finish(growth.binnings));
      if (spent) job.release(spent);
      const steps = tree.predictions().map((prediction) => prediction * weight);
      spent = rows;
      rows = rows
        .map(nextRound, { routes: tree.routes(), steps, lossType, params: paramsOf(round + 1) })
        .keep();
    }
    return { roots, weights, numFeatures: growth.binnings.length, numClasses: growth.classes };
  },
);
