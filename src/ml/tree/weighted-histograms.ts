import { descend } from '../../engine/compute/kernels/histograms.ts';
import type { BinnedRows, Census, CensusShape } from '../../engine/compute/kernels/histograms.ts';

/** As `tallyRows`, but of weights. After the tallies comes the number of rows in each bin. */
export function tallyWeights(
  rows: BinnedRows,
  weights: Float64Array,
  censuses: readonly Census[],
  { tallySize, bins: binsEach, perNode, features }: CensusShape,
): Float64Array {
  const { bins, width, labels } = rows;
  const hasClasses = labels instanceof Uint16Array;
  const firstCount = features.length * binsEach * tallySize;
  const tallies = new Float64Array(firstCount + features.length * binsEach);
  for (const census of censuses) {
    const nodes = descend(rows, census);
    const draws = rows.draws[census.tree];
    for (let row = 0; row < labels.length; row++) {
      const place = census.places[nodes[row]];
      if (place < 0 || draws[row] === 0) continue;
      const label = labels[row];
      const weight = draws[row] * weights[row];
      for (let slot = place * perNode; slot < (place + 1) * perNode; slot++) {
        const cell = slot * binsEach + bins[row * width + features[slot]];
        const first = cell * tallySize;
        tallies[firstCount + cell] += draws[row];
        if (hasClasses) tallies[first + label] += weight;
        else {
          tallies[first] += weight;
          tallies[first + 1] += weight * label;
          tallies[first + 2] += weight * label * label;
        }
      }
    }
  }
  return tallies;
}
