// The chain from the column `text` to `features`, for either preset.
import { ml } from '../../index.ts';
import { UNSPACED_SCRIPTS } from './language.ts';
import type { Cleaning } from './presets.ts';
import type { SentimentSettings } from './settings.ts';
import { builtInSlang, parseSlang } from './slang.ts';

export type TextSettings = Cleaning &
  Pick<SentimentSettings, 'language' | 'preset' | 'replacements'>;

export const BUCKETS = 2 ** 18;

export function cleanerOf(
  { cleaning, language, replacements }: TextSettings,
  outputCol = 'clean',
): ml.TextCleaner {
  return new ml.TextCleaner({
    inputCol: 'text',
    outputCol,
    stripHtml: cleaning.includes('stripHtml'),
    composeAccents: cleaning.includes('composeAccents'),
    stripUrls: cleaning.includes('stripUrls'),
    stripMentions: cleaning.includes('stripMentions'),
    expand: cleaning.includes('expand'),
    replacements: replacements === null ? builtInSlang(language) : parseSlang(replacements),
    lowercase: cleaning.includes('lowercase'),
    stripNonAscii: cleaning.includes('stripNonAscii'),
    stripPunctuation: cleaning.includes('stripPunctuation'),
    stripDigits: cleaning.includes('stripDigits'),
    contentWordsOnly: cleaning.includes('contentWordsOnly'),
    lemmatize: cleaning.includes('lemmatize'),
  });
}

/** An emoji, or a character of a script without spaces, is a word by itself, with its marks. */
const TOKEN = `[${UNSPACED_SCRIPTS}\\p{So}]\\p{M}*|[^${UNSPACED_SCRIPTS}\\p{So}\\s]+`;

/** The Indonesian stop list has these, but in a review they are the opinion: "lama" is "slow". */
const OPINION_WORDS =
  'lama kelamaan masalah percuma keterlaluan berlebihan terlalu biasa cukup tepat pantas kecil';

export function stopWordsOf(list: Cleaning['stopWords']): string[] {
  if (list === 'none') return [];
  const kept = OPINION_WORDS.split(' ');
  return ml.StopWordsRemover.loadDefaultStopWords(list).filter((word) => !kept.includes(word));
}

/** From `text` to `words`. */
export function wordStages(settings: TextSettings): ml.Transformer[] {
  // ASCII needs only to be cut at spaces, which is faster.
  const cutting = settings.cleaning.includes('stripNonAscii')
    ? {}
    : { pattern: TOKEN, gaps: false };
  const stopWords = stopWordsOf(settings.stopWords);
  return [
    cleanerOf(settings),
    new ml.RegexTokenizer({
      inputCol: 'clean',
      outputCol: 'tokens',
      toLowercase: false,
      ...cutting,
    }),
    new ml.StopWordsRemover({ inputCol: 'tokens', outputCol: 'words', stopWords }),
  ];
}

/** One character says little, so text without spaces always gets pairs. */
export function hasPairs({ preset, language }: TextSettings): boolean {
  return preset === 'tuned' || language === 'unspaced';
}

/** From `words` to `counts`: a run of buckets for the words, and perhaps one for their pairs. */
export function countingStages(settings: TextSettings): ml.Transformer[] {
  const hashing = (inputCol: string, outputCol: string): ml.HashingTF =>
    new ml.HashingTF({ inputCol, outputCol, numFeatures: BUCKETS });
  if (!hasPairs(settings)) return [hashing('words', 'counts')];
  const isDamped = settings.preset === 'tuned';
  return [
    new ml.NGram({ inputCol: 'words', outputCol: 'pairs' }),
    hashing('words', 'wordCounts'),
    hashing('pairs', 'pairCounts'),
    new ml.VectorAssembler({
      inputCols: ['wordCounts', 'pairCounts'],
      outputCol: isDamped ? 'rawCounts' : 'counts',
    }),
    ...(isDamped ? [new ml.SublinearTF({ inputCol: 'rawCounts', outputCol: 'counts' })] : []),
  ];
}

/** From `counts` to `features`. The first is the IDF. */
export function weightingStages({ preset }: TextSettings): ml.PipelineStage[] {
  if (preset === 'classic') return [new ml.IDF({ inputCol: 'counts', outputCol: 'features' })];
  return [
    new ml.IDF({ inputCol: 'counts', outputCol: 'weighted', minDocFreq: 2 }),
    new ml.Normalizer({ inputCol: 'weighted', outputCol: 'features' }),
  ];
}
