import type { Paths } from '../../engine/compute/kernels/skip-gram.ts';

/** Each word's path from the root of a Huffman tree. `counts` descend. */
export function huffmanPaths(counts: readonly number[]): Paths {
  const words = counts.length;
  const root = 2 * words - 2;
  // The words come first and then the forks, which are made in ascending order of weight.
  const weights = new Float64Array(2 * words).fill(Infinity);
  const turnsTo = new Int32Array(2 * words);
  weights.set(counts);
  let nextWord = words - 1;
  let nextFork = words;
  const takeLightest = (): number =>
    nextWord >= 0 && weights[nextWord] < weights[nextFork] ? nextWord-- : nextFork++;
  for (let fork = 0; fork < words - 1; fork++) {
    const left = takeLightest();
    const right = takeLightest();
    weights[words + fork] = weights[left] + weights[right];
    turnsTo[left] = 2 * fork;
    turnsTo[right] = 2 * fork + 1;
  }
  const spareTurn = 2 * (words - 1);
  const turns: number[] = [];
  const starts = new Int32Array(words + 1);
  for (let word = 0; word < words; word++) {
    const upward = [];
    for (let node = word; node !== root; node = words + (turnsTo[node] >> 1))
      upward.push(turnsTo[node]);
    turns.push(...upward.reverse());
    while (turns.length % 4 !== 0) turns.push(spareTurn);
    starts[word + 1] = turns.length;
  }
  return { turns: Int32Array.from(turns), starts };
}
