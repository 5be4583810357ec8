import { inputsFirst } from '../../common/graph.ts';
import type { Plan } from '../logical/plan.ts';
import { defineProgram } from '../runtime/program.ts';
import { finalPlanOf } from './execute.ts';
import { physicalInputs } from './plan.ts';
import type { JoinStrategy } from './plan.ts';

/** The strategy that the join marked `isWatched` runs by. Null if it does not run, as below a cache. */
export const watchedJoinStrategy = defineProgram(
  'join strategy',
  async (job, { plan }: { plan: Plan }): Promise<JoinStrategy | null> => {
    const nodes = inputsFirst(await finalPlanOf(job, plan), physicalInputs);
    const joins = nodes.filter((node) => node.kind === 'join');
    return joins.find(({ isWatched }) => isWatched)?.strategy ?? null;
  },
);
