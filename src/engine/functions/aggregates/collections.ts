import { numberColumn } from '../../columns/column.ts';
import { allOrdered } from '../../expressions/coerce.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { groupRows } from '../../compute/group-rows.ts';
import { arrayOf } from '../../types/data-type.ts';
import { define, family } from '../define.ts';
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

export const mode = define({
  name: 'mode',
  doc: 'The commonest value; of equally common ones, the first.',
  params: ['col any'],
  nullable: true,
  aggregate: gathering(([values], { ids, count }) => {
    const cells = groupRows([numberColumn('integer', ids), values], ids.length);
    const [rows, most] = [new Int32Array(count).fill(-1), new Float64Array(count)];
    countPresent(null, cells).forEach((size, cell) => {
      const row = cells.firstRows[cell];
      if (size > most[ids[row]]) [rows[ids[row]], most[ids[row]]] = [row, size];
    });
    return takeOrNull(values, rows);
  }),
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
