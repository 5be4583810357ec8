import type { ColumnData } from '../columns/column.ts';
import { compactList } from '../columns/copy-lists.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import type { DataType } from '../types/data-type.ts';
import { Column } from '../expressions/column.ts';
import { withData } from './define.ts';

export interface KernelCall<Data> {
  readonly type: DataType;
  /** Plain data, which travels with the plan. */
  readonly data: Data;
  readonly nullable?: boolean;
}

export interface Kernel<Data> {
  (inputs: readonly Column[], call: KernelCall<Data>): Column;
  readonly definition: Definition;
}

/** Defines a column function that checks no types of its own, such as a model's prediction. It gets lists compact. */
export function defineKernel<Data, Input extends ColumnData = ColumnData>(
  name: string,
  compute: (inputs: Input[], data: Data) => ColumnData,
): Kernel<Data> {
  const definition = withData<KernelCall<Data>>({
    name,
    params: ['...inputs any'],
    returns: (_, data) => data.type,
    nullable: (_, data) => data.nullable ?? true,
    evaluate: byColumn((inputs, { data }) => {
      const compact = inputs.map((input) => (input.layout === 'list' ? compactList(input) : input));
      return compute(compact as Input[], data.data);
    }),
  });
  const call = (inputs: readonly Column[], data: KernelCall<Data>): Column =>
    new Column({ kind: 'call', name, args: inputs.map(({ syntax }) => syntax), data });
  return Object.assign(call, { definition });
}
