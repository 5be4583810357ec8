import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions, PercikError } from '../../index.ts';
import { bestKMeans } from '../kmeans.ts';
import { stopWordsFor } from './presets.ts';
import type { SentimentSettings } from './settings.ts';
import { stopWordsOf } from './stages.ts';
import { asWritten } from './terms.ts';

export interface Topic {
  readonly terms: readonly string[];
  /** Of the reviews that were clustered. */
  readonly share: number;
  readonly positiveShare: number;
}

const TOPICS = 8;
const TERMS = 6;
const RESTARTS = 3;

/** Clusters reviews by the commoner of their `words`, which the caller has cached. A topic's terms are those that it uses more than others do. */
export async function topicsOf(
  rows: DataFrame,
  settings: SentimentSettings,
  options: JobOptions,
): Promise<Topic[]> {
  const { signal } = options;
  // Stop words make poor topics, even where the models are given them. So do lone characters.
  const columns = { inputCol: 'words', outputCol: 'terms' };
  const stopWords = stopWordsOf(stopWordsFor(settings.language));
  const toTerms =
    settings.language === 'unspaced'
      ? new ml.NGram(columns)
      : new ml.StopWordsRemover({ ...columns, stopWords });
  const words = toTerms.transform(rows);
  const stages = [
    new ml.CountVectorizer({
      inputCol: 'terms',
      outputCol: 'counts',
      vocabSize: 1000,
      minDF: 3,
      maxDF: 0.4,
    }),
    new ml.IDF({ inputCol: 'counts', outputCol: 'weighted' }),
    new ml.Normalizer({ inputCol: 'weighted', outputCol: 'features' }),
  ];
  try {
    const weighting = await new ml.Pipeline({ stages }).fit(words, { signal });
    const { vocabulary } = weighting.stages[0] as ml.CountVectorizerModel;
    const points = weighting.transform(words);
    const count = await rows.count({ signal });
    const model = await bestKMeans(
      points,
      count,
      { k: TOPICS, seed: settings.seed },
      RESTARTS,
      options,
    );
    const centres = model.clusterCenters();
    const sizes = model.summary.clusterSizes;
    const total = sizes.reduce((sum, size) => sum + size);
    const overall = vocabulary.map((_, j) =>
      centres.reduce((sum, centre, i) => sum + (centre[j] * sizes[i]) / total, 0),
    );
    const clusters = model
      .transform(points)
      .groupBy('prediction')
      .agg(F.count('*').alias('size'), F.avg('label').alias('positive'));
    return (await clusters.orderBy(F.desc('size'), 'prediction').collect({ signal })).map(
      ({ prediction, size, positive }) => {
        const excess = (j: number): number => centres[Number(prediction)][j] - overall[j];
        const top = [...vocabulary.keys()]
          .filter((j) => excess(j) > 0)
          .sort((a, b) => excess(b) - excess(a));
        return {
          terms: top.slice(0, TERMS).map((j) => asWritten(vocabulary[j])),
          share: Number(size) / total,
          positiveShare: Number(positive),
        };
      },
    );
  } catch (error) {
    // A few short reviews share no words, and so have no topics.
    if ((error as PercikError).code === 'EMPTY_DATA') return [];
    throw error;
  }
}
