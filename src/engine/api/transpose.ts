import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { concatBatches } from '../columns/concat.ts';
import { valuesOf } from '../columns/read.ts';
import { widerType } from '../expressions/coerce.ts';
import { Column } from '../expressions/column.ts';
import type { Field } from '../expressions/expr.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { collectBatches } from '../physical/actions.ts';
import type { DataType } from '../types/data-type.ts';
import type { DataFrame } from './dataframe.ts';

const MOST_ROWS = 500;

function commonType(fields: readonly Field[]): DataType {
  let common = fields[0]?.type ?? 'string';
  for (const { name, type } of fields) {
    const isMixed = (common === 'string') !== (type === 'string');
    const wider = isMixed ? undefined : widerType(common, type);
    if (!wider)
      throw new PercikError(
        'TYPE_MISMATCH',
        `transpose needs one type for all the columns but the index, and "${name}" is ${type} where others are ${common}. Cast them first.`,
      );
    common = wider;
  }
  return common;
}

/** Each value of the index becomes a column, and each other column a row. */
export async function transpose(
  frame: DataFrame,
  index: Field,
  options?: JobOptions,
): Promise<DataFrame> {
  const others = frame.plan.output.filter(({ id }) => id !== index.id);
  const type = commonType(others);
  const [key, ...cells] = [index, ...others].map((field) => new Column({ kind: 'field', field }));
  const table = frame
    .filter(key.isNotNull())
    .orderBy(key)
    .limit(MOST_ROWS + 1)
    .select(key.cast('string'), ...cells.map((cell) => cell.cast(type)));
  const batch = concatBatches(await table.run(collectBatches, {}, options));
  if (batch.length > MOST_ROWS)
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `transpose takes at most ${MOST_ROWS} rows, since each becomes a column. Filter or limit them first.`,
    );
  const [names, ...rows] = batch.columns.map(valuesOf);
  const schema = [
    { name: 'key', type: 'string', nullable: false } as const,
    ...names.map((name) => ({ name: name as string, type })),
  ];
  const columns = [
    others.map(({ name }) => name),
    ...names.map((_, i) => rows.map((row) => row[i])),
  ];
  return frame.derive(fromColumns(schema, columns, others.length));
}
