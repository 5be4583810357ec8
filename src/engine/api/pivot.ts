import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { concatBatches } from '../columns/concat.ts';
import { valuesOf } from '../columns/read.ts';
import { literal } from '../expressions/expr.ts';
import type { Literal } from '../expressions/expr.ts';
import type { Named } from '../expressions/resolve.ts';
import { collectBatches } from '../physical/actions.ts';
import { project } from '../logical/verbs/project.ts';
import type { DataFrame } from './dataframe.ts';
import type { GroupedData } from './grouped-data.ts';

const MOST_VALUES = 10_000;
const METHODS: readonly (keyof GroupedData & keyof PendingPivot)[] = [
  'agg',
  'count',
  'sum',
  'avg',
  'mean',
  'min',
  'max',
];

/** A pivot whose values are still being looked for. Await it, or the result of any of its methods. */
export type PendingPivot = Promise<GroupedData> & {
  [Method in 'agg' | 'count' | 'sum' | 'avg' | 'mean' | 'min' | 'max']: (
    ...args: Parameters<GroupedData[Method]>
  ) => Promise<DataFrame>;
};

export function pending(groups: Promise<GroupedData>): PendingPivot {
  const methods = METHODS.map((method) => [
    method,
    async (...args: never[]) => Reflect.apply((await groups)[method], await groups, args),
  ]);
  return Object.assign(groups, Object.fromEntries(methods));
}

export async function pivotValues(
  frame: DataFrame,
  column: Named,
  options: JobOptions | undefined,
): Promise<Literal[]> {
  const { name, type } = column.field;
  const values = frame
    .derive(project(frame.plan, [column]))
    .toDF('value')
    .distinct()
    .orderBy('value')
    .limit(MOST_VALUES + 1);
  const found = valuesOf(concatBatches(await values.run(collectBatches, {}, options)).columns[0]);
  if (found.length <= MOST_VALUES) return found.map((value) => literal(value, type));
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `A pivot on "${name}" would make more than ${MOST_VALUES} columns. Name the values that you want, or pivot on another column.`,
  );
}
