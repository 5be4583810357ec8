import { WorkArea } from './work-area.ts';

const LOGISTIC_ENTRIES = 1000;
const MOST_MARGIN = 6;

/** In the layout of `assembly/skip-gram.ts`. Word `word` has `turns[starts[word] .. starts[word + 1]]`. */
export interface Paths {
  readonly turns: Int32Array;
  readonly starts: Int32Array;
}

/** A row for each word, and as many for the forks, the last of which is the spare. Rows are a multiple of four long. */
export interface Embedding {
  readonly vectors: Float32Array;
  readonly forks: Float32Array;
}

export interface Lesson {
  readonly words: Int32Array;
  /** For each word, how many on either side of it count as its neighbours. */
  readonly reaches: Int32Array;
  /** Where each sentence starts among the words, and where the last ends. */
  readonly offsets: Int32Array;
  /** The step size of each sentence. */
  readonly rates: Float64Array;
}

function logisticTable(): Float32Array {
  return Float32Array.from({ length: LOGISTIC_ENTRIES }, (_, i) => {
    const odds = Math.exp(((2 * i) / LOGISTIC_ENTRIES - 1) * MOST_MARGIN);
    return odds / (odds + 1);
  });
}

/** The embedding after it has learnt from each sentence in turn. */
export function learn(before: Embedding, paths: Paths, lesson: Lesson): Embedding {
  const { offsets, rates } = lesson;
  const wordCount = paths.starts.length - 1;
  const stride = before.vectors.length / wordCount;
  const area = new WorkArea(
    2 * (before.vectors.byteLength + lesson.words.byteLength) +
      4 * (paths.turns.length + paths.starts.length + LOGISTIC_ENTRIES + stride),
  );
  const vectors = area.copyOf(before.vectors);
  const forks = area.copyOf(before.forks);
  const words = area.copyOf(lesson.words);
  const reaches = area.copyOf(lesson.reaches);
  const turns = area.copyOf(paths.turns);
  const starts = area.copyOf(paths.starts);
  const logistic = area.copyOf(logisticTable());
  const change = area.zeros(Float32Array, stride);
  for (let sentence = 0; sentence < rates.length; sentence++) {
    const start = 4 * offsets[sentence];
    area.kernels.learnSentence(
      words.byteOffset + start,
      reaches.byteOffset + start,
      offsets[sentence + 1] - offsets[sentence],
      rates[sentence],
      vectors.byteOffset,
      forks.byteOffset,
      wordCount - 1,
      stride,
      turns.byteOffset,
      starts.byteOffset,
      logistic.byteOffset,
      change.byteOffset,
    );
  }
  return { vectors: vectors.slice(), forks: forks.slice() };
}
