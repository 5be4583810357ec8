import { logGamma } from '../../stat/distributions.ts';

/** How the label is spread about its mean. */
export interface Family {
  readonly name: string;
  /** The labels that it takes, to finish "takes labels …". */
  readonly wanted: string;
  accepts(label: number): boolean;
  /** The first guess at a row's mean. */
  start(label: number, weight: number): number;
  /** The nearest mean that the family can have. */
  clamp(mean: number): number;
  variance(mean: number): number;
  /** Of a row that weighs 1. */
  deviance(label: number, mean: number): number;
  /** A row's share of the log-likelihood. Absent where that has no closed form. */
  logLikelihood?(label: number, mean: number, weight: number, fit: Totals): number;
  /** Whether the AIC counts the dispersion as a parameter. */
  readonly hasDispersion: boolean;
}

/** Over all rows. */
export interface Totals {
  readonly rows: number;
  readonly weight: number;
  readonly deviance: number;
}

const LEAST_MEAN = 1e-16;
/** Stands for a label of 0 where its logarithm is needed. */
const NEAR_ZERO = 0.1;

const clampPositive = (mean: number): number =>
  Math.min(Math.max(mean, LEAST_MEAN), Number.MAX_VALUE);

const timesLogRatio = (label: number, mean: number): number =>
  label === 0 ? 0 : label * Math.log(label / mean);

const logFactorial = (count: number): number => logGamma(count + 1);

const gaussian: Family = {
  name: 'gaussian',
  wanted: 'of any size',
  hasDispersion: true,
  accepts: Number.isFinite,
  start: (label) => label,
  clamp: (mean) => Math.min(Math.max(mean, -Number.MAX_VALUE), Number.MAX_VALUE),
  variance: () => 1,
  deviance: (label, mean) => (label - mean) ** 2,
  logLikelihood: (_label, _mean, weight, { deviance, rows }) =>
    (Math.log(weight) - Math.log((2 * Math.PI * deviance) / rows) - 1) / 2,
};

const binomial: Family = {
  name: 'binomial',
  wanted: 'from 0 to 1',
  hasDispersion: false,
  accepts: (label) => label >= 0 && label <= 1,
  start: (label, weight) => (weight * label + 0.5) / (weight + 1),
  clamp: (mean) => Math.min(Math.max(mean, LEAST_MEAN), 1 - LEAST_MEAN),
  variance: (mean) => mean * (1 - mean),
  deviance: (label, mean) => 2 * (timesLogRatio(label, mean) + timesLogRatio(1 - label, 1 - mean)),
  logLikelihood(label, mean, weight) {
    const trials = Math.round(weight);
    const wins = Math.round(label * weight);
    const ways = logFactorial(trials) - logFactorial(wins) - logFactorial(trials - wins);
    return ways + wins * Math.log(mean) + (trials - wins) * Math.log1p(-mean);
  },
};

const poisson: Family = {
  name: 'poisson',
  wanted: 'of 0 or more',
  hasDispersion: false,
  accepts: (label) => label >= 0,
  start: (label) => Math.max(label, NEAR_ZERO),
  clamp: clampPositive,
  variance: (mean) => mean,
  deviance: (label, mean) => 2 * (timesLogRatio(label, mean) - (label - mean)),
  logLikelihood(label, mean, weight) {
    const count = Math.trunc(label);
    return weight * (count * Math.log(mean) - mean - logFactorial(count));
  },
};

const gamma: Family = {
  name: 'gamma',
  wanted: 'above 0',
  hasDispersion: true,
  accepts: (label) => label > 0,
  start: (label) => label,
  clamp: clampPositive,
  variance: (mean) => mean * mean,
  deviance: (label, mean) => -2 * (Math.log(label / mean) - (label - mean) / mean),
  logLikelihood(label, mean, weight, totals) {
    const shape = totals.weight / totals.deviance;
    const scaled = (label * shape) / mean;
    return weight * (shape * Math.log(scaled) - scaled - Math.log(label) - logGamma(shape));
  },
};

export const FAMILIES = { gaussian, binomial, poisson, gamma };

/** The family whose variance is this power of its mean. */
export function tweedie(power: number): Family {
  const named = [gaussian, poisson, gamma][power];
  if (named) return named;
  const { wanted, accepts } = power < 2 ? poisson : gamma;
  const gap = (label: number, mean: number, exponent: number): number =>
    (label ** exponent - mean ** exponent) / exponent;
  return {
    name: 'tweedie',
    wanted,
    hasDispersion: true,
    accepts,
    start: (label) => label || NEAR_ZERO,
    clamp: clampPositive,
    variance: (mean) => mean ** power,
    deviance(label, mean) {
      const floored = power < 2 ? Math.max(label, NEAR_ZERO) : label;
      return 2 * (label * gap(floored, mean, 1 - power) - gap(label, mean, 2 - power));
    },
  };
}
