import { normalCumulative, normalQuantile } from '../../stat/distributions.ts';

/** Ties the label's mean to the linear predictor. */
export interface Link {
  predictorOf(mean: number): number;
  meanOf(predictor: number): number;
  /** The derivative of `predictorOf`. */
  slope(mean: number): number;
}

export function powerLink(power: number): Link {
  if (power === 0) return { predictorOf: Math.log, meanOf: Math.exp, slope: (mean) => 1 / mean };
  return {
    predictorOf: (mean) => mean ** power,
    meanOf: (predictor) => predictor ** (1 / power),
    slope: (mean) => power * mean ** (power - 1),
  };
}

export const LINKS = {
  identity: powerLink(1),
  log: powerLink(0),
  inverse: powerLink(-1),
  sqrt: powerLink(0.5),
  logit: {
    predictorOf: (mean) => Math.log(mean / (1 - mean)),
    meanOf: (predictor) => 1 / (1 + Math.exp(-predictor)),
    slope: (mean) => 1 / (mean * (1 - mean)),
  },
  probit: {
    predictorOf: normalQuantile,
    meanOf: normalCumulative,
    slope: (mean) => Math.sqrt(2 * Math.PI) * Math.exp(normalQuantile(mean) ** 2 / 2),
  },
  cloglog: {
    predictorOf: (mean) => Math.log(-Math.log1p(-mean)),
    meanOf: (predictor) => 1 - Math.exp(-Math.exp(predictor)),
    slope: (mean) => 1 / ((mean - 1) * Math.log1p(-mean)),
  },
} satisfies Record<string, Link>;
