import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { factsOf, guessColumn, longestText, sampleOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { CLEANING_STEPS, PRESETS, STOP_WORDS } from './presets.ts';
import type { CleaningStep, Preset } from './presets.ts';

export interface SentimentSettings {
  readonly text: string;
  readonly rating: string;
  /** For a number: rows above it are positive, rows below it negative, and the rest dropped. */
  readonly neutral: number;
  /** For a label: the values of either side. Rows with any other are dropped. */
  readonly positive: readonly string[];
  readonly negative: readonly string[];
  readonly preset: Preset;
  readonly cleaning: readonly CleaningStep[];
  /** A line of `word = replacement` each; null for the built-in list. */
  readonly replacements: string | null;
  readonly stopWords: (typeof STOP_WORDS)[number];
  readonly seed: number;
}

export interface SentimentSurvey {
  readonly texts: readonly string[];
  readonly ratings: readonly string[];
  /** The values of the rating, if it is a label and not a number. */
  readonly labels?: readonly string[];
}

const MOST_LABELS = 20;
const RATING_NAMES = [
  /^(score|rating|stars?|overall)$/,
  /sentiment|sentimen|polarity|label|rating|score|star|nilai/,
];
const POSITIVE = /^(pos|good|happy|joy|yes|true|like|recommend|fresh|baik|bagus|suka)/i;
const NEGATIVE = /^(neg|bad|sad|ang|no(?!ne|rmal)|false|dislike|rotten|buruk|jelek)/i;

export function builtInReplacements(): string {
  const lines = Object.entries(new ml.TextCleaner().getReplacements()).map(
    ([word, text]) => `${word} = ${text}`,
  );
  return lines.join('\n');
}

export function parseReplacements(text: string): Record<string, string> {
  const pairs = text.split('\n').flatMap((line, i) => {
    const match = /^\s*([\p{L}\d]+(?:['’]\p{L}+)*)\s*=(.*)$/u.exec(line.trim());
    if (match || !line.trim()) return match ? [[match[1], match[2].trim()] as const] : [];
    throw new PercikError(
      'INVALID_ARGUMENT',
      `Line ${i + 1} of the contractions and slang, "${line.trim()}", cannot be read. Write one word, then =, then what replaces it.`,
    );
  });
  return Object.fromEntries(pairs);
}

/** The middle of the scale: 3 for one to five stars, and 0.5 for zeros and ones. */
async function middleOf(sample: DataFrame, name: string, options?: JobOptions): Promise<number> {
  const value = sample.col(name).cast('double');
  const finite = F.when(F.abs(value).lt(Infinity), value);
  const [row] = await sample
    .agg(F.min(finite).alias('least'), F.max(finite).alias('most'))
    .collect(options);
  const [least, most] = [Number(row.least), Number(row.most)];
  return least >= 1 && least < 3 && most > 3 && most <= 5 ? 3 : (least + most) / 2;
}

async function labelsOf(sample: DataFrame, name: string, options?: JobOptions): Promise<string[]> {
  const values = sample
    .select(sample.col(name).cast('string').alias('value'))
    .dropna()
    .distinct()
    .orderBy('value');
  return (await values.collect(options)).map(({ value }) => value as string);
}

function sidesOf(
  labels: readonly string[],
  wanted: Partial<SentimentSettings>,
): Pick<SentimentSettings, 'positive' | 'negative'> {
  const side = (chosen: unknown, pattern: RegExp): string[] =>
    labels.filter((label) =>
      Array.isArray(chosen) ? chosen.includes(label) : pattern.test(label.trim()),
    );
  const [positive, negative] = [side(wanted.positive, POSITIVE), side(wanted.negative, NEGATIVE)];
  if (labels.length !== 2 || positive.length * negative.length > 0) return { positive, negative };
  const [good, bad] =
    negative[0] === labels[1] || positive[0] === labels[0] ? labels : labels.toReversed();
  return { positive: [good], negative: [bad] };
}

function missing(what: string): PercikError {
  return new PercikError(
    'INVALID_ARGUMENT',
    `The table has ${what}. Choose one with a column of text, and a rating or label beside it.`,
  );
}

export async function surveySentiment(
  table: DataFrame,
  wanted: Partial<SentimentSettings>,
  options?: JobOptions,
): Promise<{ survey: SentimentSurvey; settings: SentimentSettings }> {
  const { rows, columns } = await factsOf(table, options);
  const sample = sampleOf(table, rows).cache();
  try {
    const texts = columns
      .filter(({ kind, present }) => kind === 'text' && present > 0)
      .map(({ name }) => name);
    if (texts.length === 0) throw missing('no text');
    const text =
      texts.find((name) => name === wanted.text) ?? (await longestText(sample, texts, options));
    const isRating = ({ name, kind, distinct }: ColumnFacts): boolean =>
      name !== text &&
      distinct > 0 &&
      (kind === 'number' || (['text', 'boolean'].includes(kind) && distinct <= MOST_LABELS));
    const possible = columns.filter(isRating);
    if (possible.length === 0) throw missing(`no rating or label beside "${text}"`);
    const named = possible.some(({ name }) => name === wanted.rating)
      ? wanted.rating
      : guessColumn(possible, RATING_NAMES);
    const { name: rating, kind } =
      possible.find(({ name }) => name === named) ??
      possible.findLast(({ distinct }) => distinct > 1 && distinct <= 10) ??
      possible[0];
    const labels = kind === 'number' ? undefined : await labelsOf(sample, rating, options);
    const rule = wanted.rating === rating ? wanted : {};
    const preset = wanted.preset === 'tuned' ? 'tuned' : 'classic';
    const cleaning: readonly unknown[] = Array.isArray(wanted.cleaning)
      ? wanted.cleaning
      : PRESETS[preset].cleaning;
    return {
      survey: { texts, ratings: possible.map(({ name }) => name), labels },
      settings: {
        text,
        rating,
        neutral: labels
          ? 0
          : Number.isFinite(rule.neutral)
            ? Number(rule.neutral)
            : await middleOf(sample, rating, options),
        ...sidesOf(labels ?? [], rule),
        preset,
        cleaning: (Object.keys(CLEANING_STEPS) as CleaningStep[]).filter((step) =>
          cleaning.includes(step),
        ),
        replacements: typeof wanted.replacements === 'string' ? wanted.replacements : null,
        stopWords:
          STOP_WORDS.find((language) => language === wanted.stopWords) ?? PRESETS[preset].stopWords,
        seed: Number.isSafeInteger(wanted.seed) ? Number(wanted.seed) : 42,
      },
    };
  } finally {
    sample.unpersist();
  }
}
