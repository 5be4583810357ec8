// The functions that make rows. An operator computes them: see expressions/generators.ts.
import { ArgumentError, castTo, unify } from '../expressions/coerce.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isStruct, listElementType, structFields } from '../types/data-type.ts';
import type { ArrayType, DataType } from '../types/data-type.ts';
import { checkCollection } from './array-items.ts';
import { constantOf, define, family } from './define.ts';

const itemType = ([list]: Expr[]): DataType => listElementType(list.type as ArrayType);

const GENERATOR = { returns: itemType, nullable: true, role: 'generator' } as const;

const EXPLODING = {
  ...GENERATOR,
  params: ['col any'],
  coerce: ([collection]: Expr[]) => [checkCollection(collection)],
} as const;

export const explode = define({
  ...EXPLODING,
  name: 'explode',
  doc: 'A row for each item of an array, or for each key and value of a map.',
});

export const explode_outer = define({
  ...EXPLODING,
  name: 'explode_outer',
  doc: 'Like `explode`, with a row of nulls if there is no item.',
});

export const posexplode = define({
  ...EXPLODING,
  name: 'posexplode',
  doc: "Like `explode`, with each item's position from 0.",
});

export const posexplode_outer = define({
  ...EXPLODING,
  name: 'posexplode_outer',
  doc: 'Like `posexplode`, with a row of nulls if there is no item.',
});

const INLINING = {
  ...GENERATOR,
  params: ['col array'],
  coerce(args: Expr[]) {
    const item = itemType(args);
    if (isStruct(item) && structFields(item).length > 0) return args;
    throw new ArgumentError(`its items must be structs, but are ${item}. Use explode.`);
  },
} as const;

export const inline = define({
  ...INLINING,
  name: 'inline',
  doc: 'A row for each struct of an array, with a column for each member.',
});

export const inline_outer = define({
  ...INLINING,
  name: 'inline_outer',
  doc: 'Like `inline`, with a row of nulls if there is no item.',
});

const MOST_STACKED_ROWS = 10_000;

export const stack = define({
  name: 'stack',
  doc: 'The values dealt out into `n` rows, from left to right, with nulls to fill up.',
  params: ['n integer', '...cols any'],
  rewrite([count, ...values]) {
    const height = constantOf<number>(count, 'number of rows');
    if (!(height > 0 && height <= MOST_STACKED_ROWS))
      throw new ArgumentError(`it makes from 1 to ${MOST_STACKED_ROWS} rows. Give such a number.`);
    const width = Math.ceil(values.length / height);
    const names = Array.from({ length: width }, (_, column) => `col${column}`);
    const types = names.map(
      (_, column) => unify(values.filter((_, i) => i % width === column))[0].type,
    );
    const cellAt = (row: number, column: number): Expr =>
      castTo(values[row * width + column] ?? literal(null, 'void'), types[column]);
    const rows = Array.from({ length: height }, (_, row) =>
      makeCall(
        'struct',
        names.map((_, column) => cellAt(row, column)),
        names,
      ),
    );
    // Spark declares every column nullable.
    return makeCall('inline', [{ ...makeCall('array', rows), parts: undefined }]);
  },
});

export const GENERATOR_FUNCTIONS = family(
  explode,
  explode_outer,
  posexplode,
  posexplode_outer,
  inline,
  inline_outer,
  stack,
);
