import { invalidArgument } from '../../common/arguments.ts';
import { atMost } from '../../common/surplus-arguments.ts';
import { numberColumn } from '../columns/column.ts';
import { allOrdered } from '../expressions/coerce.ts';
import { Column, columnSyntax, valueSyntax } from '../expressions/column.ts';
import type { ColumnOrName, ColumnOrValue } from '../expressions/column.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { hashRows } from '../compute/hash-rows.ts';
import { define, family } from './define.ts';

/** The column of that name, in any case. */
export function col(...args: [name: ColumnOrName]): Column {
  const [name] = atMost(1, 'col', args);
  return new Column(columnSyntax(name));
}

/** A constant. A whole number is an integer, or a long if it must be; cast it for a double. */
export function lit(...args: [value: ColumnOrValue]): Column {
  const [value] = atMost(1, 'lit', args);
  return new Column(valueSyntax(value));
}

export function asc(...args: [column: ColumnOrName]): Column {
  const [column] = atMost(1, 'asc', args);
  return col(column).asc();
}

export function desc(...args: [column: ColumnOrName]): Column {
  const [column] = atMost(1, 'desc', args);
  return col(column).desc();
}

export const hash = define({
  name: 'hash',
  doc: "Spark's 32-bit Murmur3 hash of the values.",
  params: ['...cols any'],
  coerce: allOrdered,
  returns: 'integer',
  nullable: false,
  evaluate: byColumn((inputs, _, { length }) => numberColumn('integer', hashRows(inputs, length))),
});

/** Has a join send this table whole to every task, however large it is. */
export function broadcast<Table extends { hint(name: string): Table }>(df: Table): Table {
  if (typeof df?.hint === 'function') return df.hint('broadcast');
  throw invalidArgument('broadcast takes a DataFrame. For a value, use sparkContext.broadcast.');
}

export const BASICS_FUNCTIONS = family(hash);
