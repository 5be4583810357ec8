// What the saved model says of one typed text, and why.
import { functions as F } from '../../index.ts';
import type { DataFrame, JobOptions, ml, Percik } from '../../index.ts';
import { UNSPACED_SCRIPTS } from './language.ts';

export interface Verdict {
  /** Of being positive. */
  readonly probability: number;
  /** Why the probability says nothing of the text, if it does not. */
  readonly ignorance?: 'noWords' | 'unknownWords';
  /** The text in pieces, each with how far it moves the log-odds toward positive. */
  readonly pieces: readonly { readonly text: string; readonly effect: number }[];
}

export interface Judge {
  /** It reads `text`, and adds `words` on its way. */
  readonly model: ml.Transformer;
  /** Each `word` of the training reviews. Without it, a new word may pass for one with its hash. */
  readonly vocabulary?: DataFrame;
}

const MOST_WEIGHED_WORDS = 300;
const PIECE = new RegExp(`\\s+|[${UNSPACED_SCRIPTS}]\\p{M}*|[^\\s${UNSPACED_SCRIPTS}]+`, 'gu');

/** A word's effect is what the score loses without it, which takes in its pairs and all the cleaning. */
export async function judgeText(
  spark: Percik,
  { model, vocabulary }: Judge,
  text: string,
  options?: JobOptions,
): Promise<Verdict> {
  const pieces = text.match(PIECE) ?? ([] as string[]);
  const weighed = [...pieces.keys()].filter((i) => pieces[i].trim()).slice(0, MOST_WEIGHED_WORDS);
  const variants = [text, '', ...weighed.map((left) => pieces.toSpliced(left, 1).join(''))];
  const texts = spark.createDataFrame(
    variants.map((variant) => [variant]),
    'text string',
  );
  const rows = await model
    .transform(texts)
    .select('words', F.col('rawPrediction').getItem(1).alias('margin'))
    .collect(options);
  const [whole, empty, ...without] = rows.map(({ margin }) => Number(margin));
  const words = rows[0].words as string[];

  async function ignoranceOf(): Promise<Verdict['ignorance']> {
    if (words.length === 0) return 'noWords';
    if (whole === empty) return 'unknownWords';
    const known = await vocabulary?.filter(F.col('word').isin(words)).count(options);
    return known === 0 ? 'unknownWords' : undefined;
  }

  return {
    probability: 1 / (1 + Math.exp(-whole)),
    ignorance: await ignoranceOf(),
    pieces: pieces.map((piece, i) => ({
      text: piece,
      effect: whole - (without[weighed.indexOf(i)] ?? whole),
    })),
  };
}
