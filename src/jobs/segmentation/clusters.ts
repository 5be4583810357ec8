import { ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { bestKMeans } from '../kmeans.ts';
import type { Edges, Measure } from './survey.ts';

export interface Trial {
  readonly k: number;
  readonly cost: number;
  readonly silhouette: number;
}

export interface FittedTrial extends Trial {
  readonly model: ml.KMeansModel;
}

const RESTARTS = 10;

export async function tryClusters(
  scaled: DataFrame,
  k: number,
  options: JobOptions,
): Promise<FittedTrial> {
  const model = await bestKMeans(scaled, { k, seed: 1, maxIter: 100, tol: 0 }, RESTARTS, options);
  if (model.clusterCenters().length < k) {
    throw new PercikError(
      'EMPTY_DATA',
      `There are fewer than ${k} different customers, so they cannot form ${k} clusters. Try fewer clusters, or check the customer column.`,
    );
  }
  return {
    k,
    model,
    cost: model.summary.trainingCost,
    silhouette: await new ml.ClusteringEvaluator().evaluate(model.transform(scaled), {
      signal: options.signal,
    }),
  };
}

export function bandOf(silhouette: number): string {
  return silhouette > 0.7
    ? 'strong'
    : silhouette > 0.5
      ? 'medium'
      : silhouette > 0.25
        ? 'weak'
        : 'no';
}

/** A plain name for each centre, which is in the measures' own units. */
export function namesOf(
  centres: readonly (readonly number[])[],
  { Recency, Frequency, Monetary }: Record<Measure, Edges>,
): string[] {
  const names = centres.map(([days, orders, spent]) => {
    const isValuable = orders > Frequency[2] || spent > Monetary[2];
    if (days <= Recency[1])
      return orders > 2 * Frequency[2] && spent > 2 * Monetary[2]
        ? 'Best customers'
        : isValuable
          ? 'Active regulars'
          : 'Recent, light buyers';
    if (days <= Recency[2]) return isValuable ? 'Regulars gone quiet' : 'Cooling off';
    if (days <= 1.5 * Recency[2]) return isValuable ? 'Valuable, slipping away' : 'Slipping away';
    return isValuable ? 'Valuable, but lost' : 'Lost';
  });
  return names.map((name, i) => {
    const others = centres.filter((_, j) => j !== i && names[j] === name);
    return others.length > 0 ? `${name}, ${difference(centres[i], others)}` : name;
  });
}

/** What tells a centre from others of the same name. */
function difference(
  [days, orders, spent]: readonly number[],
  others: readonly (readonly number[])[],
): string {
  const [[otherDays, , otherSpent]] = others;
  if (others.length > 1) return `${Math.round(days)} days and ${orders.toFixed(1)} purchases`;
  const gap = (a: number, b: number): number => Math.abs(a - b) / (Math.abs(a) + Math.abs(b) || 1);
  if (gap(days, otherDays) > gap(spent, otherSpent))
    return days < otherDays ? 'more recent' : 'less recent';
  return spent > otherSpent ? 'spending more' : 'spending less';
}
