import { seededWords } from '../random/well.ts';
import { Region } from './heap.ts';

const BLOCK_DRAWS = 2 ** 15;

function copyEvery(step: number, source: Uint8Array, target: Uint8Array): void {
  for (let i = 0; i < target.length; i++) target[i] = source[i * step];
}

/** For each of `samples`, how often it draws each row: the counts of `Well19937c`, dealt out row by row. */
export function poissonDraws(
  samples: number,
  rows: number,
  mean: number,
  seed: bigint,
): Uint8Array[] {
  const draws = Array.from({ length: samples }, () => new Uint8Array(rows));
  const words = seededWords(seed);
  const blockRows = Math.ceil(BLOCK_DRAWS / samples);
  const { region, at } = Region.divided({ words: words.byteLength, counts: blockRows * samples });
  region.write(at.words, words);
  const counts = new Uint8Array(region.kernels.memory.buffer, at.counts, blockRows * samples);
  let index = 0;
  for (let start = 0; start < rows; start += blockRows) {
    const length = Math.min(blockRows, rows - start) * samples;
    index = region.kernels.drawPoisson(at.words, index, Math.exp(-mean), at.counts, length);
    draws.forEach((own, sample) =>
      copyEvery(samples, counts.subarray(sample), own.subarray(start, start + blockRows)),
    );
  }
  region.release();
  return draws;
}
