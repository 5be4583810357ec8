// The least-squares line of y on x. Each function sees only the rows that have both.
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { define, family } from '../define.ts';
import type { ColumnFunction } from '../define.ts';
import { statistic } from './moments.ts';
import type { Moments } from './moments.ts';

const NUMBERS = ['y numeric', 'x numeric'] as const;
const DOUBLES = ['y double', 'x double'] as const;

/** The first argument is y, which the moments call x. */
function ofLine(
  name: string,
  doc: string,
  finish: (moments: Moments) => number | null,
): ColumnFunction<typeof DOUBLES> {
  return statistic([name], doc, DOUBLES, ({ n, meanX, meanY, xx, yy, xy }) =>
    finish({ n, meanX: meanY, meanY: meanX, xx: yy, yy: xx, xy }),
  );
}

function meanBeside(value: Expr, other: Expr): Expr {
  return makeCall('avg', [makeCall('when', [makeCall('isnotnull', [other]), value])]);
}

export const regr_count = define({
  name: 'regr_count',
  doc: 'The number of rows that have both y and x.',
  params: NUMBERS,
  rewrite: (args) => makeCall('count', args),
});

export const regr_avgx = define({
  name: 'regr_avgx',
  doc: 'The mean of x, in the rows that have y too.',
  params: NUMBERS,
  rewrite: ([y, x]) => meanBeside(x, y),
});

export const regr_avgy = define({
  name: 'regr_avgy',
  doc: 'The mean of y, in the rows that have x too.',
  params: NUMBERS,
  rewrite: ([y, x]) => meanBeside(y, x),
});

export const regr_sxx = ofLine(
  'regr_sxx',
  'The sum of the squared distances of x from its mean.',
  ({ xx }) => xx,
);

export const regr_syy = ofLine(
  'regr_syy',
  'The sum of the squared distances of y from its mean.',
  ({ yy }) => yy,
);

export const regr_sxy = ofLine(
  'regr_sxy',
  'The sum of the products of the distances of x and y from their means.',
  ({ xy }) => xy,
);

export const regr_slope = ofLine(
  'regr_slope',
  'The slope of the least-squares line of y on x; null if x is constant.',
  ({ xx, xy }) => (xx === 0 ? null : xy / xx),
);

export const regr_intercept = ofLine(
  'regr_intercept',
  'Where the least-squares line of y on x meets x = 0; null if x is constant.',
  ({ meanX, meanY, xx, xy }) => (xx === 0 ? null : meanY - (xy / xx) * meanX),
);

export const regr_r2 = ofLine(
  'regr_r2',
  'The share of the variance of y that the least-squares line explains; null if x is constant.',
  ({ xx, yy, xy }) => {
    if (xx === 0) return null;
    return yy === 0 ? 1 : (xy / Math.sqrt(xx * yy)) ** 2;
  },
);

export const REGRESSION_FUNCTIONS = family(
  regr_count,
  regr_avgx,
  regr_avgy,
  regr_sxx,
  regr_syy,
  regr_sxy,
  regr_slope,
  regr_intercept,
  regr_r2,
);
