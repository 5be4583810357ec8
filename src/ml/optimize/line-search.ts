/** The objective at some distance along a direction, and its slope there. */
export interface Probe {
  readonly step: number;
  readonly value: number;
  readonly slope: number;
}

type Line<P extends Probe> = (step: number) => Promise<P>;

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const WOLFE_TRIES = 10;
const BACKTRACKING_TRIES = 20;

/** The minimum of the cubic through two probes, kept to the middle of the way between them. */
function interpolate(a: Probe, b: Probe): number {
  const [left, right] = a.step > b.step ? [b, a] : [a, b];
  const width = right.step - left.step;
  const d1 = left.slope + right.slope - (3 * (left.value - right.value)) / (left.step - right.step);
  const d2 = Math.sqrt(d1 * d1 - left.slope * right.slope);
  const step = right.step - (width * (right.slope + d2 - d1)) / (right.slope - left.slope + 2 * d2);
  return Math.min(Math.max(step, left.step + 0.1 * width), left.step + 0.9 * width);
}

/** Nocedal and Wright's search for a step that meets the strong Wolfe conditions, if it finds one. */
export async function strongWolfe<P extends Probe>(
  line: Line<P>,
  origin: Probe,
  first: number,
): Promise<P | undefined> {
  const isTooHigh = ({ value, step }: Probe): boolean =>
    value > origin.value + SUFFICIENT_DECREASE * step * origin.slope;
  const isFlat = ({ slope }: Probe): boolean =>
    Math.abs(slope) <= CURVATURE * Math.abs(origin.slope);

  async function zoom(low: Probe, high: Probe): Promise<P | undefined> {
    for (let tries = 0; tries < WOLFE_TRIES; tries++) {
      const probe = await line(interpolate(low, high));
      if (isTooHigh(probe) || probe.value >= low.value) high = probe;
      else if (isFlat(probe)) return probe;
      else [low, high] = [probe, probe.slope * (high.step - low.step) >= 0 ? low : high];
    }
    return undefined;
  }

  if (origin.slope > 0) return undefined;
  let [low, step] = [origin, first];
  for (let tries = 0; tries < WOLFE_TRIES; tries++) {
    const probe = await line(step);
    if (!Number.isFinite(probe.value)) step /= 2;
    else if (isTooHigh(probe) || (tries > 0 && probe.value >= low.value)) return zoom(low, probe);
    else if (isFlat(probe)) return probe;
    else if (probe.slope >= 0) return zoom(probe, low);
    else [low, step] = [probe, step * 1.5];
  }
  return undefined;
}

/**
 * Shrinks or grows the step until it meets the same conditions, or the tries run out. Spark judges
 * the first step by `firstValue` instead of the value there, and its path follows from that.
 */
export async function backtrack<P extends Probe>(
  line: Line<P>,
  origin: Probe,
  { first, firstValue, shrink }: { first: number; firstValue: number; shrink: number },
): Promise<P | undefined> {
  let probe = await line(first);
  for (
    let tries = 1, value = firstValue;
    tries < BACKTRACKING_TRIES;
    tries++, value = probe.value
  ) {
    const isTooHigh = value > origin.value + probe.step * origin.slope * SUFFICIENT_DECREASE;
    const isSteep = !isTooHigh && probe.slope < CURVATURE * origin.slope;
    if (!isTooHigh && !isSteep && probe.slope <= -CURVATURE * origin.slope) break;
    const step = probe.step * (isSteep ? 2.1 : shrink);
    if (step < 1e-10 || step > 1e10) return undefined;
    probe = await line(step);
  }
  return probe;
}
