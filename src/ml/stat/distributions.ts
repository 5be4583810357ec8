// The p-values of tests. Like Spark's they are 1 less a cumulative probability, so below 1e-16 they are 0.

/** Stirling's series is exact to the last digit from here. */
const STIRLING_FROM = 15;
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188];
const TINY = 1e-300;

/** For x above 0. */
export function logGamma(x: number): number {
  let shifted = x;
  let product = 1;
  while (shifted < STIRLING_FROM) product *= shifted++;
  const series = STIRLING.reduceRight((sum, factor) => factor + sum / (shifted * shifted), 0);
  const leading = (shifted - 0.5) * Math.log(shifted) - shifted + Math.log(2 * Math.PI) / 2;
  return leading + series / shifted - Math.log(product);
}

/** `b(0) + a(1) / (b(1) + a(2) / (b(2) + …))`, by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  let value = b(0) || TINY;
  let upper = value;
  let lower = 0;
  for (let n = 1; ; n++) {
    upper = b(n) + a(n) / upper || TINY;
    lower = 1 / (b(n) + a(n) * lower || TINY);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 4 * Number.EPSILON)) return value;
  }
}

/** The regularised incomplete beta function. */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const numerator = (n: number): number => {
    const m = n >> 1;
    const product = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    return (product * x) / ((a + n - 1) * (a + n));
  };
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / a;
  return front / continuedFraction(numerator, () => 1);
}

const gammaFront = (x: number, a: number): number => Math.exp(a * Math.log(x) - x - logGamma(a));

/** The regularised upper incomplete gamma function, for x of a + 1 or more. */
function upperGamma(x: number, a: number): number {
  const fraction = continuedFraction(
    (n) => n * (a - n),
    (n) => x + 2 * n + 1 - a,
  );
  return gammaFront(x, a) / fraction;
}

/** The regularised lower incomplete gamma function. */
function incompleteGamma(x: number, a: number): number {
  if (x >= a + 1) return 1 - upperGamma(x, a);
  let term = 1 / a;
  let sum = term;
  for (let n = 1; term > sum * Number.EPSILON; n++) {
    term *= x / (a + n);
    sum += term;
  }
  return gammaFront(x, a) * sum;
}

/** Two-sided. */
export function studentPValue(t: number, degrees: number): number {
  if (Number.isNaN(t)) return NaN;
  const cumulative = 1 - incompleteBeta(degrees / (degrees + t * t), degrees / 2, 0.5) / 2;
  return 2 * (1 - cumulative);
}

export function chiSquarePValue(statistic: number, degrees: number): number {
  return degrees === 0 ? 1 : 1 - incompleteGamma(statistic / 2, degrees / 2);
}

/** The chance that a standard normal variable is below x. It keeps its digits in the lower tail. */
export function normalCumulative(x: number): number {
  const half = (x * x) / 2;
  if (half === Infinity) return Number(x > 0);
  const tail = (half < 1.5 ? 1 - incompleteGamma(half, 0.5) : upperGamma(half, 0.5)) / 2;
  return x < 0 ? tail : 1 - tail;
}

/** The inverse of `normalCumulative`, by Newton's method on its logarithm, which is concave. */
export function normalQuantile(chance: number): number {
  if (chance > 0.5) return -normalQuantile(1 - chance);
  if (chance === 0) return -Infinity;
  let x = -Math.sqrt(-2 * Math.log(2 * chance));
  for (;;) {
    const below = normalCumulative(x);
    const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
    const step = (Math.log(below / chance) * below) / density;
    x -= step;
    if (!(Math.abs(step) > 1e-9)) return x;
  }
}
