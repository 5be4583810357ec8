import { invalidArgument } from '../../common/arguments.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';

export function checkDataset(kind: string, method: string, dataset: DataFrame): void {
  if (dataset?.plan) return;
  const found = dataset instanceof Promise ? 'a promise: await it first' : describeJs(dataset);
  throw invalidArgument(`${kind}'s ${method} needs a DataFrame, but got ${found}.`);
}
