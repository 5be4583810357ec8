import type { Extras } from '../../engine/runtime/extras/extras.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { addScaled, dot, norm } from './vector-math.ts';

export interface Eigenpairs {
  readonly pairs: readonly { readonly value: number; readonly vector: Float64Array }[];
  readonly converged: boolean;
}

const TOLERANCE = 1e-10;
const STEPS_A_CHECK = 10;

/** Twice, since once leaves rounding errors that grow into false copies of an eigenvalue. */
function orthogonalize(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  for (const other of [...basis, ...basis]) addScaled(vector, -dot(vector, other), other);
  return vector;
}

/** The `k` largest eigenpairs of a symmetric matrix that is known only by its products. */
export async function lanczos(
  multiply: (x: Float64Array) => Promise<Float64Array>,
  size: number,
  k: number,
  { eigenpairs }: Extras['algebra'],
): Promise<Eigenpairs> {
  const random = new XorShiftRandom(0);
  const mostSteps = Math.min(size, 4 * k + 100);
  const [basis, diagonal, links]: [Float64Array[], number[], number[]] = [[], [], []];
  const fresh = (): Float64Array =>
    orthogonalize(
      new Float64Array(size).map(() => random.nextGaussian()),
      basis,
    );
  for (let next = fresh(); ;) {
    const length = norm(next);
    const current = next.map((entry) => entry / length);
    const steps = basis.push(current);
    const product = await multiply(current);
    diagonal.push(dot(product, current));
    const link = norm(orthogonalize(product, basis));
    const isExhausted = link <= TOLERANCE * Math.max(...diagonal);
    links.push(isExhausted ? 0 : link);
    next = isExhausted ? fresh() : product;
    if (steps < mostSteps && (steps < 2 * k || steps % STEPS_A_CHECK !== 0)) continue;

    const entry = (i: number, j: number): number =>
      i === j ? diagonal[i] : Math.abs(i - j) === 1 ? links[Math.min(i, j)] : 0;
    const found = eigenpairs(diagonal.map((_, i) => diagonal.map((__, j) => entry(i, j)))).slice(
      0,
      k,
    );
    const converged = found.every(
      ({ vector }) => Math.abs(link * vector[steps - 1]) <= TOLERANCE * found[0].value,
    );
    if (!converged && steps < mostSteps) continue;
    const inFull = (weights: Float64Array): Float64Array =>
      basis.reduce((sum, each, i) => addScaled(sum, weights[i], each), new Float64Array(size));
    return {
      converged,
      pairs: found.map(({ value, vector }) => ({ value, vector: inFull(vector) })),
    };
  }
}
