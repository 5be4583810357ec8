import { atMost } from '../../../common/surplus-arguments.ts';
import { numberColumn } from '../../columns/column.ts';
import type { NumberColumn } from '../../columns/column.ts';
import { longsFromNumbers } from '../../columns/longs.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { Column, columnSyntax, literalOf } from '../../expressions/column.ts';
import type { ColumnOrName, Columns } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { callOf } from '../../expressions/syntax.ts';
import { define, family } from '../define.ts';
import { countPresent } from './grouped.ts';
import { zeros } from '../../columns/scratch.ts';

const countDefinition: Definition = {
  name: 'count',
  doc: "The number of rows where the value is not null; `count('*')` counts every row.",
  params: ['...cols any'],
  returns: 'long',
  nullable: false,
  aggregate: {
    partial: (inputs, groups) =>
      numberColumn('double', countPresent(intersectValidity(inputs), groups)),
    combine(states, { ids, count }) {
      const { values } = states as NumberColumn;
      const totals = zeros(Float64Array, count);
      for (let row = 0; row < ids.length; row++) totals[ids[row]] += values[row];
      return numberColumn('double', totals);
    },
    finish: (states) => longsFromNumbers((states as NumberColumn).values),
  },
};

export function count(...args: [column: ColumnOrName]): Column {
  const [column] = atMost(1, 'count', args);
  const syntax = columnSyntax(column);
  return new Column(callOf('count', syntax.kind === 'star' ? literalOf(1) : syntax));
}

/** The number of different values, or combinations of values, that hold no null. */
export function countDistinct(...columns: Columns): Column {
  return new Column({ ...callOf('count', ...columns.flat().map(columnSyntax)), distinct: true });
}

export function count_distinct(...columns: Columns): Column {
  return countDistinct(...columns);
}

export const approx_count_distinct = define({
  name: 'approx_count_distinct',
  doc: 'The number of different values. It is exact here, where Spark estimates it.',
  params: ['col any', 'rsd? double'],
  format: ([value]) => `approx_count_distinct(${value})`,
  rewrite: ([value]) => ({
    kind: 'aggregate',
    name: 'count',
    args: [value],
    type: 'long',
    nullable: false,
    distinct: true,
  }),
});

export const count_if = define({
  name: 'count_if',
  doc: 'The number of rows where the condition holds.',
  params: ['col boolean'],
  rewrite: ([condition]) =>
    makeCall('count', [makeCall('when', [condition, literal(1, 'integer')])]),
});

export const COUNT_FUNCTIONS = family(countDefinition, approx_count_distinct, count_if);
