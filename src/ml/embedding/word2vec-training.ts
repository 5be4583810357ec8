import { PercikError } from '../../common/errors.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { learn } from '../../engine/compute/kernels/skip-gram.ts';
import type { Embedding, Lesson, Paths } from '../../engine/compute/kernels/skip-gram.ts';
import { copyRows, roundUpToFour } from '../../engine/compute/kernels/work-area.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { emptyData } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { tallyTerms } from '../text/count-vectorizer.ts';
import { entriesOf } from '../text/word-lists.ts';
import { huffmanPaths } from './huffman.ts';
import { dealSentences, planEpoch } from './sentences.ts';
import type { Epoch } from './sentences.ts';

/** The most numbers, in the vectors of all words. */
const MOST_VALUES = 2 ** 25;
/** Words times window times vector size: about a second's work, after which a task reports. */
const WORK_A_STRETCH = 2e8;

export interface WordVectors {
  /** The commonest first. */
  readonly words: readonly string[];
  /** A row for each word. */
  readonly vectors: Float32Array;
}

interface Settings extends Omit<Epoch, 'epoch' | 'totalWords'> {
  readonly inputCol?: string;
  readonly vectorSize: number;
  readonly minCount: number;
  readonly maxSentenceLength: number;
}

interface Stretch {
  readonly paths: Paths;
  readonly index: number;
  readonly count: number;
}

export const learnStretch = defineStep(
  'learn from sentences',
  ([lesson, before]: readonly [Lesson, Embedding], { paths, index, count }: Stretch) => {
    const { words, reaches, offsets, rates } = lesson;
    const start = Math.floor((rates.length * index) / count);
    const end = Math.floor((rates.length * (index + 1)) / count);
    return learn(before, paths, {
      words: words.subarray(offsets[start], offsets[end]),
      reaches: reaches.subarray(offsets[start], offsets[end]),
      offsets: offsets.slice(start, end + 1).map((offset) => offset - offsets[start]),
      rates: rates.subarray(start, end),
    });
  },
);

/** Equally common words go alphabetically. */
async function commonWords(
  job: Job,
  rows: Dataset<Batch>,
  { minCount, inputCol }: Settings,
): Promise<{ vocabulary: string[]; counts: number[] }> {
  const counts = new Map<string, number>();
  let rowCount = 0;
  await job.each(rows.map(tallyTerms, null), (part) => {
    rowCount += part.rows;
    entriesOf(part.dictionary).forEach((word, code) => {
      if (part.uses[code] > 0) counts.set(word, (counts.get(word) ?? 0) + part.uses[code]);
    });
  });
  if (rowCount === 0) throw emptyData('Word2Vec');
  const common = [...counts]
    .filter(([, count]) => count >= minCount)
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1));
  if (common.length > 0)
    return { vocabulary: common.map(([word]) => word), counts: common.map(([, count]) => count) };
  throw new PercikError(
    'EMPTY_DATA',
    `Word2Vec found no word in "${inputCol}" that occurs ${minCount} times or more. Lower minCount, or check that the text is not empty.`,
  );
}

function firstEmbedding(words: number, { vectorSize, seed }: Settings): Embedding {
  if (words * vectorSize > MOST_VALUES) {
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `Word2Vec holds at most ${MOST_VALUES} numbers, but ${words} words with a vectorSize of ${vectorSize} need more. Raise minCount, or lower vectorSize.`,
    );
  }
  const random = new XorShiftRandom(seed);
  const stride = roundUpToFour(vectorSize);
  const vectors = new Float32Array(words * stride);
  for (let first = 0; first < vectors.length; first += stride) {
    for (let j = 0; j < vectorSize; j++)
      vectors[first + j] = ((random.nextInt() & 0xffffff) / 2 ** 24 - 0.5) / vectorSize;
  }
  return { vectors, forks: new Float32Array(vectors.length) };
}

/** Each row becomes the mean of those versions of it that were changed. */
function meanOfChanged(
  before: Float32Array,
  versions: readonly Float32Array[],
  stride: number,
): Float32Array {
  if (versions.length === 1) return versions[0];
  const merged = before.slice();
  for (let first = 0; first < merged.length; first += stride) {
    const row = merged.subarray(first, first + stride);
    const changed = versions.filter((version) => row.some((x, j) => x !== version[first + j]));
    if (changed.length === 0) continue;
    row.fill(0);
    for (const version of changed)
      for (let j = 0; j < stride; j++) row[j] += version[first + j] / changed.length;
  }
  return merged;
}

export const trainWord2Vec = defineProgram(
  'Word2Vec',
  async (job, { plan, params }: OnPlan & { params: Settings }): Promise<WordVectors> => {
    const { maxIter, numPartitions, vectorSize, windowSize, maxSentenceLength } = params;
    job.expect(0.1, 'Counting the words');
    const rows = (await execute(job, plan)).keep();
    const { vocabulary, counts } = await commonWords(job, rows, params);
    const paths = huffmanPaths(counts);
    const totalWords = sumOf(counts);
    const piles = rows.map(dealSentences, { vocabulary, maxSentenceLength, numPartitions });
    const sentences = Dataset.exchange(piles, numPartitions);
    const stride = roundUpToFour(vectorSize);
    const count = Math.ceil((totalWords * windowSize * stride) / numPartitions / WORK_A_STRETCH);
    let embedding = firstEmbedding(vocabulary.length, params);
    for (let epoch = 1; epoch <= maxIter; epoch++) {
      const lessons = sentences.map(planEpoch, { ...params, epoch, totalWords }).keep();
      let copies = Dataset.of(new Array<Embedding>(numPartitions).fill(embedding));
      for (let index = 0; index < count; index++) {
        job.expect(0.1 + (0.9 * (epoch - 1 + (index + 1) / count)) / maxIter, `Iteration ${epoch}`);
        const next = lessons.zip(copies).map(learnStretch, { paths, index, count }).keep();
        await job.compute(next);
        if (index > 0) job.release(copies);
        copies = next;
      }
      const learnt = await job.collect(copies);
      job.release(copies);
      job.release(lessons);
      const merged = (name: keyof Embedding): Float32Array =>
        meanOfChanged(
          embedding[name],
          learnt.map((copy) => copy[name]),
          stride,
        );
      embedding = { vectors: merged('vectors'), forks: merged('forks') };
    }
    const vectors = new Float32Array(vocabulary.length * vectorSize);
    copyRows(embedding.vectors, stride, vectors, vectorSize, vocabulary.length, vectorSize);
    return { words: vocabulary, vectors };
  },
);
