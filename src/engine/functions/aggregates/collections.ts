import { numberColumn } from '../../columns/column.ts';
import type { ColumnData } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import { allOrdered } from '../../expressions/coerce.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { groupRows } from '../../compute/group-rows.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import { compareValues } from '../../types/values/compare.ts';
import { arrayOf } from '../../types/data-type.ts';
import { constantOf, define, family } from '../define.ts';
import { countPresent, gathering, listsOf } from './grouped.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';

const COLLECTING = {
  params: ['col any'],
  returns: ([{ type }]: Expr[]) => arrayOf(type),
  nullable: false,
  parts: ([{ parts }]: Expr[]) => [{ nullable: false, parts }],
} as const;

export const collect_list = define({
  ...COLLECTING,
  name: 'collect_list',
  aliases: ['array_agg'],
  format: ([values]) => `collect_list(${values})`,
  doc: 'The values as an array, in row order and without nulls.',
  aggregate: gathering(([values], groups) => listsOf(values, groups)),
});

export const collect_set = define({
  ...COLLECTING,
  name: 'collect_set',
  coerce: allOrdered,
  doc: 'The different values as an array, in no set order.',
  aggregate: gathering(([values], groups) => listsOf(values, groups), { distinct: true }),
});

/** Each group's commonest value. Of equally common ones, `sign` picks the least, the first or the greatest. */
export function commonest(
  values: ColumnData,
  { ids, count }: Grouping,
  sign: -1 | 0 | 1,
): ColumnData {
  const cells = groupRows([numberColumn('integer', ids), values], ids.length);
  const rows = new Int32Array(count).fill(-1);
  const most = new Float64Array(count);
  const read = readerOf(values);
  countPresent(null, cells).forEach((size, cell) => {
    const row = cells.firstRows[cell];
    const id = ids[row];
    const winsTie = (): boolean =>
      sign !== 0 && sign * compareValues(read(row), read(rows[id])) > 0;
    if (size < most[id] || (size === most[id] && !winsTie())) return;
    rows[id] = row;
    most[id] = size;
  });
  return takeOrNull(values, rows);
}

export const mode = define({
  name: 'mode',
  doc: 'The commonest value. Of equally common ones it is the first, or with `deterministic` the least.',
  params: ['col any', 'deterministic? =boolean plain'],
  coerce: ([value, flag]) => (flag && constantOf(flag, 'deterministic') ? [value, flag] : [value]),
  nullable: true,
  // Spark names it so, though the order is ascending.
  format: ([value, flag]) =>
    flag === 'true' ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`,
  aggregate: gathering(([values, flag], groups) => commonest(values, groups, flag ? -1 : 0)),
});

export const bool_and = define({
  name: 'bool_and',
  aliases: ['every'],
  doc: 'Whether every value is true.',
  params: ['col boolean'],
  rewrite: (args) => makeCall('min', args),
});

export const bool_or = define({
  name: 'bool_or',
  aliases: ['any', 'some'],
  doc: 'Whether any value is true.',
  params: ['col boolean'],
  rewrite: (args) => makeCall('max', args),
});

export const COLLECTION_FUNCTIONS = family(collect_list, collect_set, mode, bool_and, bool_or);
