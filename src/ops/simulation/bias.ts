import type { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { pick } from './bins.ts';
import type { Binned, Plain } from './bins.ts';

/** The share of rows that move to the favoured category. */
const MOVED_SHARE = 0.4;

export function canDrift({ bins }: Binned): boolean {
  return bins.filter((bin) => bin.length > 0 && bin[0] !== null).length > 1;
}

/** A clipped Gaussian around a new centre. Rows keep their order in the column, and so their ties to the others. */
function recentre(column: Binned, values: Plain[], generator: XorShiftRandom): string {
  const real = column.bins.flat().filter((value) => value !== null) as number[];
  const quantile = (share: number): number => real[Math.floor(share * (real.length - 1))];
  const [least, most, median] = [0, 1, 0.5].map(quantile);
  const centres = [0.15, 0.85].map(quantile).filter((centre) => centre !== median);
  const centre =
    centres.length > 0 ? pick(centres, () => generator.nextDouble()) : (least + most) / 2;
  const deviation = Math.abs(centre - median) / 2 || (most - least) / 6;
  const rows = [...values.keys()]
    .filter((row) => values[row] !== null)
    .sort((a, b) => Number(values[a]) - Number(values[b]));
  const drawn = Float64Array.from(rows, () =>
    Math.min(most, Math.max(least, column.round(centre + deviation * generator.nextGaussian()))),
  ).sort();
  rows.forEach((row, i) => (values[row] = drawn[i]));
  return `now centres on ${column.round(centre)}, where its median was ${median}`;
}

function favour(column: Binned, values: Plain[], generator: XorShiftRandom): string {
  const random = (): number => generator.nextDouble();
  const minorities = column.bins.filter(
    (bin) => bin.length > 0 && bin[0] !== null && bin.length <= column.codes.length / 2,
  );
  const [favoured] = pick(minorities, random);
  for (const row of values.keys()) if (random() < MOVED_SHARE) values[row] = favoured;
  return `is "${favoured}" far more often`;
}

/** Changes the values in place, and says how, to follow the column's name. */
export function bias(column: Binned, values: Plain[], generator: XorShiftRandom): string {
  return (column.isContinuous ? recentre : favour)(column, values, generator);
}
