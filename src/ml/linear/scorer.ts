import { bothSides, defineScorer } from '../scorer.ts';
import type { Owner, Scorer } from '../scorer.ts';
import { marginsOf, widthOf } from './margins.ts';
import type { LinearWeights } from './margins.ts';

export const margins = defineScorer<LinearWeights & { isBinary: boolean }>(
  'margins',
  (vectors, linear) =>
    linear.isBinary ? bothSides(marginsOf(vectors, linear)) : marginsOf(vectors, linear),
);

/** A classifier with one set of weights still scores two classes. */
export function linearScorer(
  owner: Owner,
  { weights, intercepts }: LinearWeights,
  task: 'classes' | 'values',
): Scorer {
  const isBinary = task === 'classes' && intercepts.length === 1;
  const shape = {
    features: widthOf({ weights, intercepts }),
    scores: isBinary ? 2 : intercepts.length,
  };
  return margins(owner, shape, { weights, intercepts, isBinary });
}
