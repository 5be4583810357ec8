import { ArgumentError, castTo } from '../expressions/coerce.ts';
import type { Expr } from '../expressions/expr.ts';
import { constantOf, define, family } from './define.ts';

const RANKING = { role: 'window', params: [], returns: 'integer', nullable: false } as const;

export const row_number = define({
  ...RANKING,
  name: 'row_number',
  doc: "The row's position in its window, from 1.",
});
export const rank = define({
  ...RANKING,
  name: 'rank',
  format: () => 'RANK()',
  doc: 'The rank from 1, with gaps after ties.',
});
export const dense_rank = define({
  ...RANKING,
  name: 'dense_rank',
  format: () => 'DENSE_RANK()',
  doc: 'The rank from 1, with no gaps.',
});
export const percent_rank = define({
  ...RANKING,
  returns: 'double',
  name: 'percent_rank',
  format: () => 'PERCENT_RANK()',
  doc: 'The rank, scaled to run from 0 to 1.',
});
export const cume_dist = define({
  ...RANKING,
  returns: 'double',
  name: 'cume_dist',
  doc: 'The share of rows up to and tied with this one.',
});

export const ntile = define({
  ...RANKING,
  name: 'ntile',
  doc: 'Which of `n` nearly equal groups the row is in, from 1.',
  params: ['n integer plain'],
  coerce: (args) => {
    if (constantOf<number>(args[0], 'n') >= 1) return args;
    throw new ArgumentError('its n must be 1 or more.');
  },
});

const SHIFTING = {
  role: 'window',
  params: ['col any', 'offset? integer=1', 'default? =any'],
  coerce: ([value, offset, ...fallback]: Expr[]) => {
    constantOf(offset, 'offset');
    return [value, offset, ...fallback.map((arg) => castTo(arg, value.type))];
  },
  nullable: true,
  format: ([value, offset, fallback = 'NULL']: string[], _: unknown, called: string) =>
    `${called}(${value}, ${offset}, ${fallback})`,
} as const;

export const lag = define({
  ...SHIFTING,
  name: 'lag',
  doc: 'The value so many rows earlier, or else the default.',
});
export const lead = define({
  ...SHIFTING,
  name: 'lead',
  doc: 'The value so many rows later, or else the default.',
});

export const nth_value = define({
  role: 'window',
  name: 'nth_value',
  doc: "The value in that row of the window's frame, from 1. With `ignoreNulls`, only rows with a value count.",
  params: ['col any', 'offset integer plain', 'ignoreNulls? =boolean plain'],
  coerce: (args) => {
    if (args.length > 2) constantOf(args[2], 'ignoreNulls');
    if (constantOf<number>(args[1], 'offset') >= 1) return args;
    throw new ArgumentError('its offset must be 1 or more.');
  },
  nullable: true,
  format: ([value, offset, ignores]) =>
    `nth_value(${value}, ${offset})${ignores === 'true' ? ' ignore nulls' : ''}`,
});

export const WINDOW_FUNCTIONS = family(
  nth_value,
  row_number,
  rank,
  dense_rank,
  percent_rank,
  cume_dist,
  ntile,
  lag,
  lead,
);
