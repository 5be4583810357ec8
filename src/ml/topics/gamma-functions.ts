// Each moves its argument up by the recurrence, to where the asymptotic series is accurate.

const LEAST_FOR_SERIES = 10;

/** The derivative of the logarithm of the gamma function, for a positive number. */
export function digamma(given: number): number {
  let x = given;
  let sum = 0;
  for (; x < LEAST_FOR_SERIES; x++) sum += 1 / x;
  const f = 1 / (x * x);
  const series = f * (1 / 12 - f * (1 / 120 - f * (1 / 252 - f * (1 / 240 - f / 132))));
  return Math.log(x) - 0.5 / x - series - sum;
}

/** The derivative of `digamma`. */
export function trigamma(given: number): number {
  let x = given;
  let sum = 0;
  for (; x < LEAST_FOR_SERIES; x++) sum += 1 / (x * x);
  const f = 1 / (x * x);
  const series = f * (1 / 6 - f * (1 / 30 - f * (1 / 42 - f * (1 / 30 - (5 * f) / 66))));
  return sum + 0.5 * f + (1 + series) / x;
}
