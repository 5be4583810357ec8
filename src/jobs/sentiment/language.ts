import { ml } from '../../index.ts';
import { shareOf } from './guess.ts';
import type { Guess } from './guess.ts';

export const LANGUAGES = {
  english: 'English',
  indonesian: 'Indonesian',
  other: 'Another language, with spaces',
  unspaced: 'Another language, without spaces',
};

export type Language = keyof typeof LANGUAGES;

/** The scripts that put no space between words. Java and JavaScript read this alike. */
export const UNSPACED_SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .join('');

export const UNSPACED_LETTER = new RegExp(`[${UNSPACED_SCRIPTS}]`, 'u');

/** Common in English reviews, and rare in other languages, unlike "a", "in" and "no". */
const ENGLISH_WORDS = new Set(
  `the and this that it with for you my but not very are were have they would will too really at
  good great bad love loved like best nice excellent poor terrible awful worst hate works product
  quality price delivery movie food never well recommend happy`.split(/\s+/),
);

/** Words of reviews and chat, which the formal stop list lacks. */
const INDONESIAN_WORDS =
  `tidak tak bukan belum kurang jangan gak ga nggak gk tdk yg dgn banget bgt udah aja
  bagus baik mantap enak puas suka cepat ramah murah sesuai jelek buruk rusak kecewa lambat mahal
  barang produk harga pengiriman kualitas aplikasi`.split(/\s+/);

/** Of the words: English and Indonesian prose each pass this several times over. */
const LEAST_KNOWN = 0.08;
/** Of the reviews: cleaning that suits English must not cost more than this. */
const MOST_FOREIGN = 0.05;

function isMostly(text: string, letter: RegExp): boolean {
  return shareOf(text.match(/\p{L}/gu) ?? [], (each) => letter.test(each)) > 0.5;
}

export function guessLanguage(texts: readonly string[]): Guess<Language> {
  if (shareOf(texts, (text) => isMostly(text, UNSPACED_LETTER)) > MOST_FOREIGN)
    return { value: 'unspaced' };
  if (shareOf(texts, (text) => isMostly(text, /\P{sc=Latin}/u)) > MOST_FOREIGN)
    return { value: 'other' };

  const words = texts.flatMap((text) => text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? []);
  const stopWords = ml.StopWordsRemover.loadDefaultStopWords('indonesian');
  const known = new Set([...INDONESIAN_WORDS, ...stopWords.filter(({ length }) => length > 2)]);
  const indonesian = shareOf(words, (word) => known.has(word) || /...nya$/.test(word));
  const english = shareOf(words, (word) => ENGLISH_WORDS.has(word));
  const accented = shareOf(words, (word) => /\P{ASCII}/u.test(word));

  if (indonesian >= LEAST_KNOWN && indonesian > english / 2) {
    const doubt = 'The language is taken as Indonesian, but many of the words are English.';
    return { value: 'indonesian', doubt: english > indonesian / 2 ? doubt : undefined };
  }
  if (english >= LEAST_KNOWN && english > 4 * accented) return { value: 'english' };
  const doubt =
    'The language is taken as neither English nor Indonesian, since few of their common words are in the text.';
  return { value: 'other', doubt: accented < 0.03 ? doubt : undefined };
}
