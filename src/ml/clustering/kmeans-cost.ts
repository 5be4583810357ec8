import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { loadInstances } from '../instances.ts';
import type { Instances } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { nearestCentres } from './kmeans.ts';
import type { Centres, Costing } from './kmeans.ts';

export const sumDistances = defineStep(
  'distances to centres',
  ({ features }: Instances, centres: Centres) => sumOf(nearestCentres(features, centres).distances),
);

export const measureCost = defineProgram(
  'cost of clusters',
  async (job, { plan, roles, centres }: Costing & OnPlan) => {
    const instances = await loadInstances(job, plan, roles);
    const total = sumOf(await job.collect(instances.map(sumDistances, centres)));
    return centres.isCosine ? total / 2 : total;
  },
);
