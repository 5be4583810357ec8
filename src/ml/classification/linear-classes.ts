import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import { featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { surveyFeatures } from '../linear/training.ts';
import type { ClassifierRoles } from './classifier.ts';
import { classWeights, mergeClassWeights } from './labels.ts';

export const survey = defineStep(
  'summarize labelled rows',
  (instances: Instances, roles: Roles) => ({
    ...surveyFeatures(instances),
    classes: classWeights(instances, roles),
  }),
);

interface Surveyed {
  readonly stage: string;
  readonly instances: Dataset<Instances>;
  readonly parts: readonly ReturnType<typeof surveyFeatures>[];
  /** The weight of each. */
  readonly classes: readonly number[];
}

/** The first pass of a linear classifier. */
export async function surveyClasses(
  job: Job,
  plan: Plan,
  roles: ClassifierRoles,
): Promise<Surveyed> {
  job.expect(0.2, 'Summarising the features');
  const instances = (await loadInstances(job, plan, roles)).keep();
  const parts = await job.collect(instances.map(survey, roles));
  featureCount(roles.stage, parts);
  return { stage: roles.stage, instances, parts, classes: mergeClassWeights(parts, roles) };
}
