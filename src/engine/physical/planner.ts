import type { Batch } from '../columns/column.ts';
import type { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import type { Layout } from '../expressions/frame.ts';
import type { Plan } from '../logical/plan.ts';

/** What turning one node of a plan into a dataset needs. */
export interface Planner {
  readonly job: Job;
  readonly run: (plan: Plan) => Promise<Dataset<Batch>>;
  readonly layout: (plan: Plan) => Layout;
}
