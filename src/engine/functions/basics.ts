import { numberColumn } from '../columns/column.ts';
import { Column, columnSyntax, valueSyntax } from '../dataframe/column.ts';
import type { ColumnOrName, ColumnOrValue } from '../dataframe/column.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { hashRows } from '../operators/hash-rows.ts';
import { parseExpression } from '../sql/parse.ts';
import { define } from './define.ts';

/** The column of that name, in any case. */
export function col(name: ColumnOrName): Column {
  return new Column(columnSyntax(name));
}

/** A constant. A whole number is an integer, or a long if it must be; cast it for a double. */
export function lit(value: ColumnOrValue): Column {
  return new Column(valueSyntax(value));
}

export function asc(column: ColumnOrName): Column {
  return col(column).asc();
}

export function desc(column: ColumnOrName): Column {
  return col(column).desc();
}

export const hash = define({
  name: 'hash',
  doc: "Spark's 32-bit Murmur3 hash of the values.",
  params: ['...cols any'],
  returns: 'integer',
  nullable: false,
  evaluate: byColumn((inputs, _, { length }) => numberColumn('integer', hashRows(inputs, length))),
});

/** A column from the text of a SQL expression. */
export function expr(text: string): Column {
  return new Column(parseExpression(text));
}

/** Returns the table: one that is small enough is broadcast in any case. */
export function broadcast<Table>(table: Table): Table {
  return table;
}
