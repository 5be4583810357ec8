// Arithmetic on counts that the cluster has made.
import { sumOf } from '../../ml/optimize/vector-math.ts';

/** Keeps the logarithm of an empty bucket finite. */
const EPSILON = 1e-6;

export function sharesOf(counts: readonly number[]): number[] {
  const total = sumOf(counts);
  return counts.map((count) => (total > 0 ? count / total : 0));
}

/**
 * The population stability index. Each bucket's density, its share over `width`, gets 1e-6 and is
 * normalised again. A side with no counts is so taken as even.
 */
export function stabilityIndex(
  reference: readonly number[],
  current: readonly number[],
  width = 1,
): number {
  const [before, after] = [reference, current].map((counts) =>
    sharesOf(sharesOf(counts).map((share) => share / width + EPSILON)),
  );
  return sumOf(before.map((share, i) => (after[i] - share) * Math.log(after[i] / share)));
}

/** The chance of a Kolmogorov–Smirnov statistic this large between samples of one distribution, for large samples. */
export function ksPValue(statistic: number, first: number, second: number): number {
  const scaled = statistic * Math.sqrt((first * second) / (first + second));
  if (scaled < 0.2) return 1;
  const terms = Array.from(
    { length: 40 },
    (_, i) => 2 * (-1) ** i * Math.exp(-2 * ((i + 1) * scaled) ** 2),
  );
  return Math.min(1, Math.max(0, sumOf(terms)));
}
