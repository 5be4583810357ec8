// What the stages that turn one column into another have in common.
import type { JobOptions } from '../common/job-options.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { KernelCall } from '../engine/functions/kernel.ts';
import type { Program } from '../engine/runtime/program.ts';
import type { OnPlan } from '../engine/physical/actions.ts';
import { selectInstances } from './instances.ts';
import type { Roles } from './instances.ts';
import { addColumn, checkNewColumns, inputColumn, slotsOf } from './schema.ts';
import type { Marks } from './schema.ts';

export interface OneColumnStage {
  readonly kind: string;
  required(name: 'inputCol' | 'outputCol'): string;
}

/** The stage and its input column, for a kernel's error messages. */
export interface VectorSource {
  readonly stage: string;
  readonly name: string;
}

export function fitOnVectors<Args, Result>(
  owner: OneColumnStage,
  dataset: DataFrame,
  program: Program<Args & Roles & OnPlan, Result>,
  args: NoInfer<Args>,
  options?: JobOptions,
): Promise<Result> {
  const roles = { stage: owner.kind, featuresCol: owner.required('inputCol') };
  checkNewColumns(owner.kind, dataset, [owner.required('outputCol')]);
  return selectInstances(dataset, roles).run<Args & Roles, Result>(
    program,
    { ...args, ...roles },
    options,
  );
}

/** Adds the stage's output column, made from its checked input. */
export function derived(
  owner: OneColumnStage,
  dataset: DataFrame,
  takes: Parameters<typeof inputColumn>[3],
  make: (input: Column) => Column,
  marks?: Marks,
): DataFrame {
  const input = inputColumn(owner.kind, dataset, owner.required('inputCol'), takes);
  return addColumn(owner.kind, dataset, owner.required('outputCol'), make(input), marks);
}

/** Adds a vector with the same positions as the input. A scaled index is a category no more. */
export function rescaled<Data>(
  owner: OneColumnStage,
  dataset: DataFrame,
  kernel: (inputs: readonly Column[], call: KernelCall<VectorSource & Data>) => Column,
  data: Data,
): DataFrame {
  const name = owner.required('inputCol');
  const slots = slotsOf(dataset.field(name)).map((slot) => ({
    ...slot,
    categories: undefined,
    within: undefined,
    isScaled: true,
  }));
  const call = { type: 'vector', data: { stage: owner.kind, name, ...data } } as const;
  return derived(owner, dataset, 'vectors', (input) => kernel([input], call), { slots });
}
