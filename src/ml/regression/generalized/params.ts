import { LINEAR_PARAMS } from '../../linear/training.ts';
import { choice, column, invalidParameter, real, whole } from '../../params.ts';
import type { Param, Values } from '../../params.ts';
import { REGRESSOR_PARAMS } from '../regressor.ts';
import { FAMILIES, tweedie } from './families.ts';
import type { Family } from './families.ts';
import { LINKS, powerLink } from './links.ts';
import type { Link } from './links.ts';

/** The first of each is its default. */
const LINKS_OF: Record<keyof typeof FAMILIES, readonly (keyof typeof LINKS)[]> = {
  gaussian: ['identity', 'log', 'inverse'],
  binomial: ['logit', 'probit', 'cloglog'],
  poisson: ['log', 'identity', 'sqrt'],
  gamma: ['inverse', 'identity', 'log'],
};

function choiceInAnyCase(choices: readonly string[], doc: string): Param<string> {
  const accepts = (value: unknown): boolean =>
    typeof value === 'string' && choices.includes(value.toLowerCase());
  return { ...choice(choices, doc), accepts };
}

const withoutDefault = <T>(param: Param<T>): Param<T | undefined> => ({
  ...param,
  fallback: undefined,
});

export const PARAMS = {
  ...REGRESSOR_PARAMS,
  family: choiceInAnyCase(
    [...Object.keys(FAMILIES), 'tweedie'],
    'How the label is spread about its mean.',
  ),
  link: withoutDefault(
    choiceInAnyCase(
      Object.keys(LINKS),
      "The function of the mean that is linear; without it, the family's own.",
    ),
  ),
  variancePower: real(0, 'For `tweedie`, the power of the mean in the variance: 0, or 1 or more.', {
    least: 0,
  }),
  linkPower: withoutDefault(
    real(0, 'For `tweedie`, the power of the link; without it, 1 less `variancePower`.'),
  ),
  linkPredictionCol: column(undefined, 'The column for the linear predictor.'),
  offsetCol: column(undefined, 'What is added to the linear predictor of each row.'),
  weightCol: LINEAR_PARAMS.weightCol,
  maxIter: whole(25, 'The most iterations to run.'),
  regParam: real(0, 'The strength of the L2 penalty on the coefficients.', { least: 0 }),
  tol: real(1e-6, 'The change in the coefficients at which it has converged.', { least: 0 }),
  fitIntercept: LINEAR_PARAMS.fitIntercept,
  solver: choice(['irls'], 'The method: iteratively reweighted least squares.'),
};

export type GeneralizedParams = Values<typeof PARAMS>;

export function familyAndLink(params: GeneralizedParams): { family: Family; link: Link } {
  const { variancePower, linkPower = 1 - variancePower } = params;
  const name = params.family.toLowerCase() as keyof typeof FAMILIES | 'tweedie';
  if (name === 'tweedie') {
    if (variancePower > 0 && variancePower < 1)
      throw invalidParameter(
        `No tweedie family has the variancePower ${variancePower}. Give 0, or 1 or more.`,
      );
    return {
      family: tweedie(variancePower),
      link: linkPower === 1 ? LINKS.identity : powerLink(linkPower),
    };
  }
  const links = LINKS_OF[name];
  const link = (params.link?.toLowerCase() ?? links[0]) as keyof typeof LINKS;
  if (links.includes(link)) return { family: FAMILIES[name], link: LINKS[link] };
  throw invalidParameter(
    `The ${name} family does not take the link "${link}". Give one of ${links.join(', ')}.`,
  );
}
