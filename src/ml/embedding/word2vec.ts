import { checkWhole, invalidArgument } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { columnOf } from '../../engine/columns/build.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { fromBatches, fromRows } from '../../engine/logical/verbs/create.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { positive } from '../late-params.ts';
import { recordApplication } from '../lineage.ts';
import { DeclaredModelWithTables } from '../model-with-tables.ts';
import { derived } from '../one-column.ts';
import { norm } from '../optimize/vector-math.ts';
import { ONE_COLUMN, seed, whole } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { checkNewColumns, inputColumn, runOf } from '../schema.ts';
import type { WordsColumn } from '../text/word-lists.ts';
import { positionsIn } from './sentences.ts';
import { trainWord2Vec } from './word2vec-training.ts';
import type { WordVectors } from './word2vec-training.ts';

const PARAMS = {
  vectorSize: whole(100, "The size of a word's vector.", { least: 1 }),
  minCount: whole(5, 'The fewest times that a word must occur to get a vector.'),
  numPartitions: whole(
    1,
    'How many copies learn side by side, to be averaged after each pass. More are faster, and learn less.',
    { least: 1, most: 1024 },
  ),
  stepSize: positive(0.025, 'The size of the first steps. It falls as the fit goes on.'),
  maxIter: whole(1, 'The number of passes over the text.'),
  seed,
  ...ONE_COLUMN,
  windowSize: whole(5, 'The most words on either side that count as neighbours.', {
    least: 1,
    most: 2 ** 20,
  }),
  maxSentenceLength: whole(1000, 'A row with more words is cut into sentences this long.', {
    least: 1,
  }),
};

/** Learns a vector for each word, so that words with like neighbours lie near each other. */
export class Word2Vec extends DeclaredEstimator<typeof Word2Vec.specs, Word2VecModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'Word2Vec',
    sparkPackage: 'ml.feature',
    model: () => Word2VecModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<Word2VecModel> {
    const { kind, params } = this;
    const words = dataset.select(inputColumn(kind, dataset, this.required('inputCol'), 'words'));
    checkNewColumns(kind, dataset, [this.required('outputCol')]);
    const fit = await words.run(trainWord2Vec, { params }, options);
    return new Word2VecModel(params, fit, dataset.session);
  }
}

export const averageWords = defineKernel<WordVectors, WordsColumn>(
  'average word vectors',
  ([rows], { words, vectors }) => {
    const { offsets, length, validity } = rows;
    const size = vectors.length / words.length;
    const positions = positionsIn(words, rows);
    const means = new Float64Array(length * size);
    const sparseRows = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      const first = row * size;
      const count = isValid(validity, row) ? offsets[row + 1] - offsets[row] : 0;
      // Spark gives a row with no words a sparse vector.
      sparseRows[row] = Number(count === 0);
      if (count === 0) continue;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        const own = positions[at] * size;
        if (own >= 0) for (let j = 0; j < size; j++) means[first + j] += vectors[own + j];
      }
      for (let j = 0; j < size; j++) means[first + j] *= 1 / count;
    }
    return { ...denseVectorColumn(length, size, means), sparseRows };
  },
);

/** It gives a row the mean of its words' vectors. A word that it does not know counts as zeros. */
export class Word2VecModel extends DeclaredModelWithTables<typeof Word2Vec.specs> {
  /** @internal */
  static readonly declaration = modelOf(Word2Vec, 'Word2VecModel');
  /** @internal */
  declare readonly state: WordVectors;

  /** The columns `word` and `vector`. */
  getVectors(): DataFrame {
    const { words, vectors } = this.state;
    const columns = [
      columnOf('string', words),
      denseVectorColumn(words.length, this.#size(), Float64Array.from(vectors)),
    ];
    const plan = fromBatches(['word', 'vector'], [{ length: words.length, columns }]);
    return recordApplication(this, 'getVectors', [], new DataFrame(this.session, plan));
  }

  /** The columns `word` and `similarity`, for the `num` words nearest to a word or a vector. */
  findSynonyms(word: string | Vector | readonly number[], num: number): DataFrame {
    const rows = this.findSynonymsArray(word, num);
    const plan = fromRows(rows, 'word string, similarity double not null', Infinity);
    const args = [word instanceof Vector ? word.toArray() : word, num];
    return recordApplication(this, 'findSynonyms', args, new DataFrame(this.session, plan));
  }

  /** Each word with its cosine similarity, the nearest first. A word is not its own synonym. */
  findSynonymsArray(word: string | Vector | readonly number[], num: number): [string, number][] {
    checkWhole('The number of synonyms', num, 1);
    const { words, vectors } = this.state;
    const wanted = this.#vectorOf(word);
    const length = norm(wanted);
    const similarities = Float32Array.from(words, (_, position) => {
      let product = 0;
      let square = 0;
      for (let j = 0; j < wanted.length; j++) {
        const value = vectors[position * wanted.length + j];
        product += value * wanted[j];
        square += value * value;
      }
      return product && product / (length * Math.sqrt(square));
    });
    return [...words.keys()]
      .filter((position) => words[position] !== word)
      .sort((a, b) => similarities[b] - similarities[a])
      .slice(0, num)
      .map((position) => [words[position], similarities[position]]);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const call = { type: 'vector', data: this.state } as const;
    const marks = runOf(this.required('outputCol'), this.#size());
    return derived(this, dataset, 'words', (words) => averageWords([words], call), marks);
  }

  #size(): number {
    return this.state.vectors.length / this.state.words.length;
  }

  #vectorOf(word: string | Vector | readonly number[]): Float64Array {
    const size = this.#size();
    if (typeof word === 'string') {
      const position = this.state.words.indexOf(word);
      if (position >= 0)
        return Float64Array.from(
          this.state.vectors.subarray(position * size, (position + 1) * size),
        );
      throw invalidArgument(
        `Word2VecModel has no vector for ${describeJs(word)}, which it met fewer than minCount times. Choose a word from getVectors().`,
      );
    }
    const values: unknown = word instanceof Vector ? word.toArray() : word;
    if (Array.isArray(values) && values.length === size && values.every(Number.isFinite))
      return Float64Array.from(values);
    throw invalidArgument(
      `Word2VecModel cannot find the synonyms of ${describeJs(word)}. Give a word, or a vector of size ${size}.`,
    );
  }
}
