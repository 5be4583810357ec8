import type { Batch, ListColumn } from '../../engine/columns/column.ts';
import { compactList } from '../../engine/columns/copy-lists.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { Lesson } from '../../engine/compute/kernels/skip-gram.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { entriesOf } from '../text/word-lists.ts';
import type { WordsColumn } from '../text/word-lists.ts';

/** The step size is lowered after about this many words. */
const WORDS_A_RATE = 10_000;
/** The step size never falls below this share of the first. */
const LEAST_RATE = 1e-4;

/** Words are positions in the vocabulary. */
export type Sentences = Pick<Lesson, 'words' | 'offsets'>;

interface Dealing {
  readonly vocabulary: readonly string[];
  readonly maxSentenceLength: number;
  readonly numPartitions: number;
}

export interface Epoch {
  /** From 1. */
  readonly epoch: number;
  readonly maxIter: number;
  readonly seed: number | bigint;
  readonly stepSize: number;
  readonly windowSize: number;
  readonly numPartitions: number;
  /** The words of all partitions. */
  readonly totalWords: number;
}

/** The position in the vocabulary of each element, or -1. */
export function positionsIn(vocabulary: readonly string[], { elements }: WordsColumn): Int32Array {
  const known = new Map(vocabulary.map((word, position) => [word, position]));
  const ofCodes = Int32Array.from(entriesOf(elements.dictionary), (word) => known.get(word) ?? -1);
  const positions = new Int32Array(elements.length);
  for (let at = 0; at < positions.length; at++)
    positions[at] = isValid(elements.validity, at) ? ofCodes[elements.codes[at]] : -1;
  return positions;
}

function joinedSentences(sentences: readonly Int32Array[]): Sentences {
  const offsets = new Int32Array(sentences.length + 1);
  sentences.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
  const words = new Int32Array(offsets[sentences.length]);
  sentences.forEach((sentence, i) => words.set(sentence, offsets[i]));
  return { words, offsets };
}

/** Drops the rare words, cuts the long sentences, and deals them in turn to the partitions that learn. */
export const dealSentences = defineStep(
  'deal sentences',
  (
    { columns }: Batch,
    { vocabulary, maxSentenceLength, numPartitions }: Dealing,
    { partition },
  ) => {
    const rows = compactList(columns[0] as ListColumn) as WordsColumn;
    const positions = positionsIn(vocabulary, rows);
    const piles = Array.from({ length: numPartitions }, (): Int32Array[] => []);
    let turn = partition;
    let kept = 0;
    for (let row = 0; row < rows.length; row++) {
      if (!isValid(rows.validity, row)) continue;
      const first = kept;
      for (let at = rows.offsets[row]; at < rows.offsets[row + 1]; at++)
        if (positions[at] >= 0) positions[kept++] = positions[at];
      for (let start = first; start < kept; start += maxSentenceLength) {
        const end = Math.min(kept, start + maxSentenceLength);
        piles[turn++ % numPartitions].push(positions.subarray(start, end));
      }
    }
    return piles.map(joinedSentences);
  },
);

function sentencesOf({ words, offsets }: Sentences): Int32Array[] {
  return Array.from(offsets.subarray(1), (end, i) => words.subarray(offsets[i], end));
}

/** The step size falls in a straight line, over all the epochs. */
function ratesOf(offsets: Int32Array, given: Epoch): Float64Array {
  const { epoch, maxIter, stepSize, numPartitions, totalWords } = given;
  let rate = stepSize;
  let lowered = 0;
  return Float64Array.from(offsets.subarray(0, -1), (done) => {
    if (done - lowered <= WORDS_A_RATE) return rate;
    const progress = (numPartitions * done + (epoch - 1) * totalWords) / (maxIter * totalWords + 1);
    lowered = done;
    rate = stepSize * Math.max(1 - progress, LEAST_RATE);
    return rate;
  });
}

/** Draws all that is random in one pass over a partition's sentences, so that it can be made in stretches. */
export const planEpoch = defineStep(
  'draw windows',
  (piles: readonly Sentences[], given: Epoch, { partition }): Lesson => {
    const { words, offsets } = joinedSentences(piles.flatMap(sentencesOf));
    const { seed, epoch, windowSize } = given;
    const random = new XorShiftRandom(
      BigInt(seed) ^ BigInt(((partition + 1) << 16) ^ (~epoch << 8)),
    );
    const reaches = words.map(() => windowSize - random.nextBelow(windowSize));
    return { words, offsets, reaches, rates: ratesOf(offsets, given) };
  },
);
