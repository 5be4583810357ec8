// Ratings that are labels: which of them are positive, and which negative.
import { wordsOf } from '../columns.ts';
import { opinionOf, positiveOf } from '../labels.ts';
import { listed } from '../words.ts';
import type { Guess } from './guess.ts';
import { isNamedForBlame } from './scale.ts';

export interface Sides {
  readonly positive: readonly string[];
  readonly negative: readonly string[];
}

const NEUTRAL =
  /^(neu|netral|mixed|campur|neither|average|fair|ok|okay|so so|biasa|sedang|cukup$|lumayan|нейтрал|中)/;
/** "Positive" and "negative" in some other languages, and a lone "kurang", which is "poor". */
const OTHER_POSITIVE = /^(po[sz]itiv|позитив|положител|好评|正面|积极|ポジティブ|긍정)/;
const OTHER_NEGATIVE =
  /^(n[eé]gati[fv]|негатив|отрицател|差评|负面|消极|ネガティブ|부정|(sangat )?kurang$)/;

const YES = /^(yes|y|true|ya|iya)$/;
const NO = /^(no|n|false|tidak)$/;

const NUMBER_WORDS = ['one satu', 'two dua', 'three tiga', 'four empat', 'five lima'];

/** Out of five, from "★★★★☆", "four stars" or "bintang empat". */
function starsIn(label: string): number | undefined {
  const drawn = label.match(/[★⭐*]/gu)?.length;
  const word = wordsOf(label).replace(/ ?(stars?|bintang) ?/, '');
  const spelt = NUMBER_WORDS.findIndex((names) => names.split(' ').includes(word)) + 1;
  return drawn ?? (spelt || undefined);
}

/** 1 for praise, -1 for blame, 0 for neither, and undefined if the words do not tell. */
export function sideOf(label: string): number | undefined {
  const stars = starsIn(label);
  if (stars !== undefined) return Math.sign(stars - 3);
  if (/[👍👎]/u.test(label)) return label.includes('👍') ? 1 : -1;
  const words = wordsOf(label);
  if (NEUTRAL.test(words)) return 0;
  if (OTHER_POSITIVE.test(words)) return 1;
  if (OTHER_NEGATIVE.test(words)) return -1;
  return opinionOf(label) || undefined;
}

export function quoted(labels: readonly string[]): string {
  return listed(labels.map((label) => `"${label}"`));
}

/** A side that cannot be told is left empty, and the user is asked. */
export function guessSides(labels: readonly string[], name: string): Guess<Sides> {
  const yes = isNamedForBlame(name) ? -1 : 1;
  const hasYes = labels.some((label) => YES.test(wordsOf(label)));
  const sideIn = (label: string): number | undefined => {
    if (YES.test(wordsOf(label))) return yes;
    return hasYes && NO.test(wordsOf(label)) ? -yes : sideOf(label);
  };
  const positive = labels.filter((label) => sideIn(label) === 1);
  const negative = labels.filter((label) => sideIn(label) === -1);
  const unknown = labels.filter((label) => sideIn(label) === undefined);
  if (positive.length > 0 && negative.length > 0) {
    const doubt = `The side of ${quoted(unknown)} cannot be told from the words, and is "Dropped" unless you choose another.`;
    return { value: { positive, negative }, doubt: unknown.length > 0 ? doubt : undefined };
  }

  // "Layak" and "tidak layak", say. The plain one need not be the good one, as "rusak" shows.
  const pair = labels.filter((label) => sideIn(label) !== 0);
  const affirmed = positiveOf(pair, name);
  if (affirmed === undefined || unknown.length === 0) return { value: { positive, negative } };
  const other = pair[1 - pair.indexOf(affirmed)];
  const isBlame = unknown.length === 2 && (yes < 0 || isNamedForBlame(affirmed));
  const good = isBlame ? other : affirmed;
  const bad = isBlame ? affirmed : other;
  return {
    value: { positive: [good], negative: [bad] },
    doubt: `"${good}" is taken as positive and "${bad}" as negative, though their words do not make that plain.`,
  };
}
