import { columnOf } from '../../columns/build.ts';
import { denseVectorColumn } from '../../columns/column.ts';
import type { NumberColumn, VectorColumn } from '../../columns/column.ts';
import { intersectValidity, isValid } from '../../columns/validity.ts';
import type { Aggregator } from '../../expressions/definitions.ts';
import { define, exposeAs, family } from '../define.ts';
import type { ColumnFunction } from '../define.ts';

/** A group's state: its count, and for x and y the means and the sums of centred products. */
const [N, MEAN_X, MEAN_Y, XX, YY, XY, WIDTH] = [0, 1, 2, 3, 4, 5, 6];

export interface Moments {
  readonly n: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

/** Welford's updates, which stay accurate where a sum of squares would cancel. */
function moments(finish: (moments: Moments) => number | null): Aggregator {
  return {
    partial(inputs, { ids, count }) {
      const [xs, ys] = (inputs as NumberColumn[]).map(({ values }) => values);
      const validity = intersectValidity(inputs);
      const state = new Float64Array(count * WIDTH);
      for (let row = 0; row < ids.length; row++) {
        if (!isValid(validity, row)) continue;
        const at = ids[row] * WIDTH;
        const n = ++state[at + N];
        const dx = xs[row] - state[at + MEAN_X];
        state[at + MEAN_X] += dx / n;
        state[at + XX] += dx * (dx - dx / n);
        if (!ys) continue;
        const dy = ys[row] - state[at + MEAN_Y];
        state[at + MEAN_Y] += dy / n;
        state[at + YY] += dy * (ys[row] - state[at + MEAN_Y]);
        state[at + XY] += dx * (ys[row] - state[at + MEAN_Y]);
      }
      return denseVectorColumn(count, WIDTH, state);
    },
    combine(states, { ids, count }) {
      const parts = (states as VectorColumn).values;
      const state = new Float64Array(count * WIDTH);
      for (let row = 0; row < ids.length; row++) {
        const [at, from] = [ids[row] * WIDTH, row * WIDTH];
        const [before, added] = [state[at + N], parts[from + N]];
        if (added === 0) continue;
        const n = (state[at + N] += added);
        const dx = parts[from + MEAN_X] - state[at + MEAN_X];
        const dy = parts[from + MEAN_Y] - state[at + MEAN_Y];
        state[at + MEAN_X] += (dx / n) * added;
        state[at + MEAN_Y] += (dy / n) * added;
        state[at + XX] += parts[from + XX] + dx * (dx / n) * before * added;
        state[at + YY] += parts[from + YY] + dy * (dy / n) * before * added;
        state[at + XY] += parts[from + XY] + dx * (dy / n) * before * added;
      }
      return denseVectorColumn(count, WIDTH, state);
    },
    finish(states) {
      const state = (states as VectorColumn).values;
      const results = Array.from({ length: states.length }, (_, id) => {
        const [n, meanX, meanY, xx, yy, xy] = state.subarray(id * WIDTH, (id + 1) * WIDTH);
        return n === 0 ? null : finish({ n, meanX, meanY, xx, yy, xy });
      });
      return columnOf('double', results);
    },
  };
}

const ONE = ['col double'] as const;
const TWO = ['col1 double', 'col2 double'] as const;

export function statistic<const Params extends readonly string[]>(
  [name, ...aliases]: string[],
  doc: string,
  params: Params,
  finish: (moments: Moments) => number | null,
): ColumnFunction<Params> {
  return define({ name, aliases, doc, params, nullable: true, aggregate: moments(finish) });
}

export const stddev = statistic(
  ['stddev', 'stddev_samp', 'std'],
  'The sample standard deviation; null for one value.',
  ONE,
  ({ n, xx }) => (n > 1 ? Math.sqrt(xx / (n - 1)) : null),
);
export const stddev_samp = exposeAs('stddev_samp', ONE);
export const stddev_pop = statistic(
  ['stddev_pop'],
  'The population standard deviation.',
  ONE,
  ({ n, xx }) => Math.sqrt(xx / n),
);

export const variance = statistic(
  ['variance', 'var_samp'],
  'The sample variance; null for one value.',
  ONE,
  ({ n, xx }) => (n > 1 ? xx / (n - 1) : null),
);
export const var_samp = exposeAs('var_samp', ONE);
export const var_pop = statistic(
  ['var_pop'],
  'The population variance.',
  ONE,
  ({ n, xx }) => xx / n,
);

export const corr = statistic(
  ['corr'],
  "Pearson's correlation; null where either column is constant.",
  TWO,
  ({ xx, yy, xy }) => (xx * yy === 0 ? null : xy / Math.sqrt(xx * yy)),
);
export const covar_samp = statistic(['covar_samp'], 'The sample covariance.', TWO, ({ n, xy }) =>
  n > 1 ? xy / (n - 1) : null,
);
export const covar_pop = statistic(
  ['covar_pop'],
  'The population covariance.',
  TWO,
  ({ n, xy }) => xy / n,
);

export const MOMENT_FUNCTIONS = family(
  stddev,
  stddev_pop,
  variance,
  var_pop,
  corr,
  covar_samp,
  covar_pop,
);
