/**
 * The singular value decomposition of a small square matrix, by Golub and Kahan's reduction and
 * Demmel and Kahan's sweeps. The sign of a singular vector depends on every choice on the way, so
 * the tests, shifts and directions are those of LAPACK, which Spark calls.
 */
import type { Eigenpairs } from './lanczos.ts';
import { addScaled, dot, norm } from './vector-math.ts';

/** For a larger matrix LAPACK divides and conquers, which gives other signs. */
export const MOST_SWEPT = 25;

const EPSILON = 2 ** -53;
const TOLERANCE = EPSILON ** (7 / 8);

/** An upper bidiagonal matrix, or a block of one, with the left vectors so far. */
interface Band {
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  readonly vectors: Float64Array[];
}

interface Rotation {
  readonly cos: number;
  readonly sin: number;
}

/** Of a step of a sweep: the rotation of two columns, and that of two rows. */
interface Turns {
  readonly right: Rotation;
  readonly left: Rotation;
}

/** Householder's reflection that clears `line` after the position `from`. It works in place. */
function reflection(line: Float64Array, from: number): (target: Float64Array) => void {
  const normal = line.slice(from);
  if (norm(normal.subarray(1)) === 0) return () => undefined;
  normal[0] += (normal[0] < 0 ? -1 : 1) * norm(normal);
  const factor = -2 / dot(normal, normal);
  return (target) => {
    const tail = target.subarray(from);
    addScaled(tail, factor * dot(tail, normal), normal);
  };
}

const transposed = (lines: readonly Float64Array[]): Float64Array[] =>
  lines.map((_, i) => Float64Array.from(lines, (line) => line[i]));

function bidiagonalize(matrix: readonly Float64Array[]): Band {
  let rows = matrix;
  const basis = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let i = 0; i < matrix.length - 1; i++) {
    const columns = transposed(rows);
    [...columns.slice(i), ...basis].forEach(reflection(columns[i], i));
    rows = transposed(columns);
    rows.slice(i).forEach(reflection(rows[i], i + 1));
  }
  return {
    diagonal: Float64Array.from(rows, (row, i) => row[i]),
    upper: Float64Array.from(rows.slice(0, -1), (row, i) => row[i + 1]),
    vectors: transposed(basis),
  };
}

/** Givens's rotation that turns (x, y) into (length, 0). */
function rotation(x: number, y: number): Rotation & { length: number } {
  if (y === 0) return { cos: 1, sin: 0, length: x };
  if (x === 0) return { cos: 0, sin: 1, length: y };
  const length = (x < -Math.abs(y) ? -1 : 1) * Math.hypot(x, y);
  return { cos: x / length, sin: y / length, length };
}

function rotate(first: Float64Array, second: Float64Array, { cos, sin }: Rotation): void {
  first.forEach((entry, i) => {
    first[i] = cos * entry + sin * second[i];
    second[i] = cos * second[i] - sin * entry;
  });
}

/** The singular values of the last two rows, the larger first. */
function cornerValues({ diagonal, upper }: Band): [number, number] {
  const [first, second] = diagonal.slice(-2).map(Math.abs);
  const link = upper[upper.length - 1];
  const larger = (Math.hypot(first + second, link) + Math.hypot(first - second, link)) / 2;
  return [larger, (first / larger) * second];
}

function solvePair(block: Band): void {
  const [first, second] = block.diagonal;
  const [link] = block.upper;
  const angle = Math.atan2(2 * link * second, first ** 2 + link ** 2 - second ** 2) / 2;
  const sign = Math.abs(second) > Math.abs(first) && angle < 0 ? -1 : 1;
  const turn = { cos: sign * Math.cos(angle), sin: sign * Math.sin(angle) };
  rotate(block.vectors[0], block.vectors[1], turn);
  block.diagonal.set(cornerValues(block));
  block.upper[0] = 0;
}

/** For each row, an estimate of the least singular value of the rows up to it. */
function leastValues({ diagonal, upper }: Band): Float64Array {
  const least = diagonal.map(Math.abs);
  upper.forEach((link, i) => {
    least[i + 1] *= least[i] && least[i] / (least[i] + Math.abs(link));
  });
  return least;
}

function sweepUnshifted({ diagonal, upper }: Band): Turns[] {
  const last = upper.length;
  const turns: Turns[] = [];
  let right = rotation(1, 0);
  let left = right;
  for (let i = 0; i < last; i++) {
    right = rotation(diagonal[i] * right.cos, upper[i]);
    if (i > 0) upper[i - 1] = left.sin * right.length;
    left = rotation(left.cos * right.length, diagonal[i + 1] * right.sin);
    diagonal[i] = left.length;
    turns.push({ right, left });
  }
  upper[last - 1] = diagonal[last] * right.cos * left.sin;
  diagonal[last] *= right.cos * left.cos;
  return turns;
}

function sweepShifted({ diagonal, upper }: Band, shift: number): Turns[] {
  const last = upper.length;
  const turns: Turns[] = [];
  let pivot = (Math.abs(diagonal[0]) - shift) * (Math.sign(diagonal[0]) + shift / diagonal[0]);
  let bulge = upper[0];
  for (let i = 0; i < last; i++) {
    const right = rotation(pivot, bulge);
    if (i > 0) upper[i - 1] = right.length;
    const link = right.cos * upper[i] - right.sin * diagonal[i];
    const next = right.cos * diagonal[i + 1];
    const left = rotation(
      right.cos * diagonal[i] + right.sin * upper[i],
      right.sin * diagonal[i + 1],
    );
    diagonal[i] = left.length;
    diagonal[i + 1] = left.cos * next - left.sin * link;
    pivot = left.cos * link + left.sin * next;
    if (i < last - 1) {
      bulge = left.sin * upper[i + 1];
      upper[i + 1] *= left.cos;
    }
    turns.push({ right, left });
  }
  upper[last - 1] = pivot;
  return turns;
}

/** Sweeps down the block, unless it can be split. `size` is that of the whole matrix. */
function sweep(block: Band, size: number): Turns[] {
  const { diagonal, upper } = block;
  const least = leastValues(block);
  const last = upper.length;
  const negligible =
    Math.abs(upper[last - 1]) <= TOLERANCE * Math.abs(diagonal[last])
      ? last - 1
      : upper.findIndex((link, i) => Math.abs(link) <= TOLERANCE * least[i]);
  if (negligible >= 0) {
    upper[negligible] = 0;
    return [];
  }
  const largest = Math.max(...[...diagonal, ...upper].map(Math.abs));
  const [, shift] = cornerValues(block);
  const wouldLoseAccuracy = size * TOLERANCE * (Math.min(...least) / largest) <= EPSILON;
  return wouldLoseAccuracy || (shift / diagonal[0]) ** 2 < EPSILON
    ? sweepUnshifted(block)
    : sweepShifted(block, shift);
}

/** Turns a block end to end, so that a sweep down it is a sweep up. */
function mirror({ diagonal, upper, vectors }: Band): void {
  diagonal.reverse();
  upper.reverse();
  vectors.reverse();
}

/** Gives whether it converged. */
function diagonalize(band: Band): boolean {
  const { diagonal, upper, vectors } = band;
  const size = diagonal.length;
  const threshold = (TOLERANCE * Math.min(...leastValues(band))) / Math.sqrt(size);
  let swept = { start: -1, end: -1 };
  let isUpward = false;
  let end = size - 1;
  for (let step = 0; end > 0 && step < 6 * size * size; step++) {
    let start = end;
    while (start > 0 && Math.abs(upper[start - 1]) > threshold) start--;
    const block = {
      diagonal: diagonal.subarray(start, end + 1),
      upper: upper.subarray(start, end),
      vectors: vectors.slice(start, end + 1),
    };
    if (end - start < 2) {
      if (end > start) solvePair(block);
      end = start - 1;
      continue;
    }
    if (start > swept.end || end < swept.start)
      isUpward = Math.abs(diagonal[start]) < Math.abs(diagonal[end]);
    if (isUpward) mirror(block);
    const turns = sweep(block, size);
    turns.forEach(({ right, left }, i) => {
      rotate(block.vectors[i], block.vectors[i + 1], isUpward ? right : left);
    });
    if (isUpward) mirror(block);
    if (turns.length > 0) swept = { start, end };
  }
  return end <= 0;
}

/** The singular values, from the largest down, each with its left vector. */
export function singularPairs(rows: readonly Float64Array[]): Eigenpairs {
  // Scaled, so that no square overflows.
  const scale = Math.max(...rows.map((row) => Math.max(...row.map(Math.abs)))) || 1;
  const band = bidiagonalize(rows.map((row) => row.map((entry) => entry / scale)));
  const converged = diagonalize(band);
  const pairs = band.vectors.map((vector, i) => ({
    value: Math.abs(band.diagonal[i]) * scale,
    vector,
  }));
  return { pairs: pairs.sort((a, b) => b.value - a.value), converged };
}
