// Ratings that are numbers: which scale they are on, and where its middle is.
import { functions as F } from '../../index.ts';
import type { Column } from '../../index.ts';
import { wordsOf } from '../columns.ts';
import { shareOf } from './guess.ts';
import type { Guess } from './guess.ts';

/** The first number in a text, such as "4 stars" or "4,5/5". */
export function numberIn(text: Column): Column {
  const digits = F.regexp_extract(text, String.raw`(?:^\s*-)?\d+(?:[.,]\d+)?`, 0);
  return F.when(digits.neq(''), F.regexp_replace(digits, ',', '.').cast('double'));
}

const RATING_WORDS =
  /\b(stars?|bintang|sterne?|estrellas?|rated|rating|nilai|skor|score|points?|poin|out|of|dari)\b|[★☆⭐*]|\p{M}/giu;
const NUMBER = String.raw`-?\d{1,3}([.,]\d{1,2})?`;
const WRITTEN_RATINGS = [
  new RegExp(String.raw`^[\s:]*${NUMBER}\s*(%|/?\s*(5|10|100)|\P{ASCII}[\p{L}]{0,9})?\s*$`, 'u'),
  // A point of a scale with its name: "1 - Very poor".
  /^\s*\d{1,2}\s*[-–=(.:]\s*\p{L}[\p{L} ]{0,25}\)?$/u,
];

/** Whether nearly all of these are a number with its unit, and not "3 days" or a date. */
export function areWrittenRatings(values: readonly string[]): boolean {
  const isRating = (value: string): boolean =>
    WRITTEN_RATINGS.some((form) => form.test(value.replace(RATING_WORDS, '')));
  // One or two values with no digit, such as "N/A", stand for no rating, however common they are.
  const hasDigit = (value: string): boolean => /\d/.test(value);
  const numbered = values.filter(hasDigit);
  const placeholders = new Set(values.filter((value) => !hasDigit(value)));
  const isRestBlank = placeholders.size <= 2 && new Set(numbered).size > 2;
  return shareOf(isRestBlank ? numbered : values, isRating) >= 0.8;
}

/** What surveys write for "no answer". */
const NO_ANSWER_CODES = [-999, -99, -9, -1, 99, 999, 9999];

/** The values that stand for no rating, since all the others are on a scale of up to ten. */
export function noAnswersAmong(values: readonly number[]): number[] {
  const rest = values.filter((value) => !NO_ANSWER_CODES.includes(value));
  const isScale =
    rest.every((value) => value >= 0 && value <= 10) && rest.some((each) => each >= 4);
  return isScale ? values.filter((value) => !rest.includes(value)) : [];
}

/** The first that holds every value is taken. */
const SCALES = [
  { least: 0, most: 1, neutral: 0.5, isUsual: true },
  { least: -1, most: 1, neutral: 0, isUsual: true },
  { least: 1, most: 2, neutral: 1.5, isUsual: false },
  { least: 1, most: 3, neutral: 2, isUsual: false },
  { least: 0, most: 2, neutral: 1, isUsual: false },
  { least: 1, most: 5, neutral: 3, isUsual: true },
  { least: 0, most: 4, neutral: 2, isUsual: false },
  { least: 0.5, most: 5, neutral: 3, isUsual: true },
  { least: 0, most: 5, neutral: 3, isUsual: false },
  { least: 1, most: 7, neutral: 4, isUsual: false },
  { least: 1, most: 10, neutral: 5.5, isUsual: true },
  { least: 0, most: 10, neutral: 5, isUsual: true },
  { least: 10, most: 50, neutral: 30, isUsual: false },
  { least: 0, most: 100, neutral: 50, isUsual: false },
];

/** `values` are the column's different values, in rising order. */
export function guessNeutral(values: readonly number[], name: string): Guess<number> {
  const least = values[0] ?? 0;
  const most = values.at(-1) ?? 0;
  const scale = SCALES.find((each) => each.least <= least && most <= each.most);
  const isSplit = scale && least < scale.neutral && scale.neutral < most;
  if (isSplit && scale.isUsual) return { value: scale.neutral };
  const middle = least < 0 && most > 0 ? 0 : Number(((least + most) / 2).toPrecision(6));
  const value = isSplit ? scale.neutral : middle;
  return {
    value,
    doubt: `"${name}" runs from ${least} to ${most}, so ${value} is taken as neutral. Check that, and which end is the good one.`,
  };
}

/** In a column such as `is_negative` or `keluhan`, a yes or a high number is the bad side. */
export function isNamedForBlame(name: string): boolean {
  return /\b(neg|negative|negatif|bad|buruk|complain(t|ed)?|keluhan|komplain|toxic|hate|angry|kecewa|dissatisf\w+|unhappy)\b/.test(
    wordsOf(name),
  );
}
