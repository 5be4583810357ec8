import { describe, expect, test } from 'vitest';
import { denseVectorColumn } from '../../../src/engine/columns/column.ts';
import { findBins, searchTableOf } from '../../../src/engine/compute/kernels/bins.ts';
import { classSums } from '../../../src/engine/compute/kernels/class-sums.ts';
import { tallyRows } from '../../../src/engine/compute/kernels/histograms.ts';
import { pointsOf } from '../../../src/engine/compute/kernels/nearest.ts';
import { poissonDraws } from '../../../src/engine/compute/kernels/poisson.ts';
import { denseScatter } from '../../../src/engine/compute/kernels/scatter.ts';
import { Well19937c } from '../../../src/engine/compute/random/well.ts';
import { XorShiftRandom } from '../../../src/engine/compute/random/xorshift.ts';

const random = new XorShiftRandom(1);
const below = (limit: number) => Math.floor(random.nextDouble() * limit);
const doubles = (length: number, make: (at: number) => number) =>
  new Float64Array(length).map((_, at) => make(at));

describe('the nearest centres are those of a plain loop, to the bit', () => {
  const VALUES = {
    'spread out': () => random.nextGaussian(),
    tied: () => below(3),
    'closer than a single can tell': () => below(2) + 1e-9 * random.nextGaussian(),
    'far from zero': () => 1e9 + random.nextGaussian(),
    'with outliers': () => random.nextGaussian() * (below(50) === 0 ? 1e7 : 1),
    'too large for a single': () => 1e19 * random.nextGaussian(),
    'too small for a single': () => 1e-22 * random.nextGaussian(),
  };
  test.each(Object.entries(VALUES))('for values that are %s', (_, value) => {
    for (const [k, width] of [
      [3, 2],
      [8, 1],
      [13, 5],
      [32, 16],
    ]) {
      const rows = 403;
      const values = doubles(rows * width, value);
      const centres = doubles(k * width, value);
      const indices = new Int32Array(rows);
      const distances = new Float64Array(rows).fill(Infinity);
      const sums = new Float64Array(k * (width + 2));
      for (let row = 0; row < rows; row++) {
        const own = values.subarray(row * width, (row + 1) * width);
        for (let centre = 0; centre < k; centre++) {
          const gaps = own.map((x, j) => x - centres[centre * width + j]);
          const distance = gaps.reduce((sum, gap) => sum + gap * gap, 0);
          if (distance >= distances[row]) continue;
          distances[row] = distance;
          indices[row] = centre;
        }
        [...own, distances[row], 1].forEach((x, j) => (sums[indices[row] * (width + 2) + j] += x));
      }
      const points = pointsOf(denseVectorColumn(rows, width, values), width);
      expect(points.nearest(centres)).toEqual({ indices, distances });
      expect(points.sums(centres)).toEqual(sums);
      points.release();
    }
  });
});

test.each([2, 5, 16])('the scatter of %i weighted columns is that of two passes', (size) => {
  const rows = 700;
  const values = doubles(rows * size, (at) => (at % size ? 1e4 + random.nextGaussian() : 0.1));
  const weights = doubles(rows, (row) => (row < 150 ? 0 : below(4) / 3));
  const sum = (term: (row: number) => number) =>
    weights.reduce((total, weight, row) => total + weight * term(row), 0);
  const mean = doubles(size, (j) => sum((row) => values[row * size + j]) / sum(() => 1));
  const gap = (row: number, j: number) => values[row * size + j] - mean[j];
  const scatter = denseScatter(denseVectorColumn(rows, size, values), weights);
  for (let i = 0; i < size; i++) {
    expect(scatter.mean[i]).toBeCloseTo(mean[i], 8);
    for (let j = 0; j <= i; j++)
      expect(scatter.products[i * size + j]).toBeCloseTo(
        sum((row) => gap(row, i) * gap(row, j)),
        7,
      );
  }
  // The first column is constant.
  expect([scatter.mean[0], scatter.products[0]]).toEqual([0.1, 0]);
});

test.each([1, 0.3])('Poisson draws with the mean %d are those of the plain generator', (mean) => {
  const generator = new Well19937c(-7n);
  const draws = poissonDraws(7, 5000, mean, -7n);
  const expected = draws.map(() => new Uint8Array(5000));
  for (let row = 0; row < 5000; row++)
    for (const own of expected) own[row] = generator.nextPoisson(Math.exp(-mean));
  expect(draws.join()).toBe(expected.join());
});

test.each([
  [Uint8Array, [0, 1, 4, 31, 255]],
  [Uint16Array, [256, 2, 300]],
])('a bin is the number of thresholds below a value, case %#', (Bins, counts) => {
  const thresholds = counts.map((count) => doubles(count, (i) => i));
  const values = doubles(3001 * counts.length, () => below(620) / 2 - 2);
  const bins = new Bins(values.length);
  findBins(values, searchTableOf(thresholds), bins);
  const expected = values.map((x, at) =>
    Math.max(0, Math.min(Math.ceil(x), counts[at % counts.length])),
  );
  expect(bins.join()).toBe(expected.join());
});

test.each([
  { Bins: Uint8Array, Nodes: Uint16Array, hasClasses: true },
  { Bins: Uint8Array, Nodes: Int32Array, hasClasses: false },
  { Bins: Uint16Array, Nodes: Uint16Array, hasClasses: false },
  { Bins: Uint16Array, Nodes: Int32Array, hasClasses: true },
])('tallies are those of a plain loop, to the bit, case %#', ({ Bins, Nodes, hasClasses }) => {
  const [length, width, bins, perNode] = [9001, 7, 4, 5];
  const labels = doubles(length, () => (hasClasses ? below(3) : random.nextGaussian()));
  const rows = {
    width,
    bins: new Bins(doubles(length * width, () => below(bins))),
    labels: hasClasses ? new Uint16Array(labels) : labels,
    draws: [0, 1].map(() => new Uint8Array(doubles(length, () => below(3)))),
    reached: [0, 1].map(() => new Nodes(length)),
  };
  // The root sends the upper two bins to node 2, which sends the odd bins of feature 6 to node 4.
  const censuses = [0, 1].map((tree) => ({
    tree,
    bins,
    lefts: Int32Array.of(1, 0, 3, 0, 0),
    splitFeatures: Int32Array.of(tree, 0, 6, 0, 0),
    sides: Uint8Array.of(0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 1, ...new Uint8Array(8)),
    places: Int32Array.of(-1, 2 * tree, -1, -1, 2 * tree + 1),
  }));
  const features = new Int32Array(doubles(4 * perNode, () => below(width)));
  const expected = new Float64Array(features.length * bins * 3);
  for (const { tree, places } of censuses) {
    labels.forEach((label, row) => {
      const binOf = (feature: number) => rows.bins[row * width + feature];
      const place = places[binOf(tree) < 2 ? 1 : 3 + (binOf(6) % 2)];
      const drawn = rows.draws[tree][row];
      const tally = hasClasses
        ? [0, 1, 2].map((k) => (k === label ? drawn : 0))
        : [drawn, drawn * label, drawn * label * label];
      for (let slot = place * perNode; place >= 0 && slot < (place + 1) * perNode; slot++)
        tally.forEach((x, k) => (expected[(slot * bins + binOf(features[slot])) * 3 + k] += x));
    });
  }
  const tallies = tallyRows(rows, censuses, { tallySize: 3, bins, perNode, features });
  expect(new Float64Array(tallies)).toEqual(expected);
});

test('sparse rows of any length are summed by class', () => {
  const [length, size, classes] = [1500, 20_001, 3];
  const rows = Array.from({ length }, (_, row) =>
    row === 700
      ? [...new Int32Array(size).keys()]
      : [...new Set(doubles(below(9), () => below(size)).sort())],
  );
  const offsets = new Int32Array(length + 1);
  rows.forEach((own, row) => (offsets[row + 1] = offsets[row] + own.length));
  const csr = { offsets, indices: Int32Array.from(rows.flat()) };
  const values = doubles(offsets[length], () => below(3));
  const labels = doubles(length, () => 2 * below(2));
  const weights = doubles(length, () => 0.1 + random.nextDouble());
  const expected = new Float64Array(classes * size);
  rows.forEach((own, row) =>
    own.forEach(
      (j, i) => (expected[labels[row] * size + j] += weights[row] * values[offsets[row] + i]),
    ),
  );
  const vectors = { ...denseVectorColumn(length, size, values), csr };
  const found = classSums({ vectors, labels, weights, classes }).flatMap((own, label) =>
    Array.from(own.positions, (j, i) => [label * size + j, own.values[i]]),
  );
  expect(found.join()).toBe([...expected.entries()].filter(([, sum]) => sum !== 0).join());
});
