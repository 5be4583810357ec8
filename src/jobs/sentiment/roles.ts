// Which column holds the reviews, and which their ratings. Values and names both count.
import { wordsOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { positiveOf } from '../labels.ts';
import { shareOf } from './guess.ts';
import type { Guess } from './guess.ts';
import { UNSPACED_LETTER } from './language.ts';
import { areWrittenRatings, noAnswersAmong } from './scale.ts';
import { sideOf } from './sides.ts';
import { wordsGoWith } from './word-link.ts';

export interface Candidate extends ColumnFacts {
  /** Its values in some rows, as text. Every candidate has the same rows. */
  readonly cells: readonly string[];
  /** Those that are not blank. */
  readonly values: readonly string[];
  /** The share of those rows that are not blank. */
  readonly filled: number;
}

const MOST_LABELS = 20;

const TEXT_NAME =
  /\b(text|teks|reviews?|ulasan|comments?|komentar|content|body|isi|tweet|cuitan|feedback|opinion|pendapat|message|pesan|sentence|kalimat|testimoni|saran|kritik)\b/;
/** Text that stands beside a review, and is not the reviewer's opinion. */
const OTHER_TEXT_NAME =
  /\b(reply|response|balasan|tanggapan|description|deskripsi|synopsis|sinopsis|address|alamat|name|nama|url|link|id|date|tanggal)\b|^(product|produk)$/;
const TITLE_NAME = /\b(title|judul|summary|ringkasan|headline|subject)\b/;

const RATING_NAME =
  /\b(ratings?|rate|stars?|bintang|score|skor|nilai|penilaian|overall|sentiment?|polarity|polaritas|label|kepuasan|puas|satisfaction|satisfied|recommend(ed)?|rekomendasi|liked|positive|negative|positif|negatif)\b/;
/** Numbers that count or measure something else. */
const OTHER_NUMBER_NAME =
  /\b(jumlah|jml|total|count|num|number|likes|suka|helpful(ness)?|useful|votes?|thumbs|qty|quantity|price|harga|age|umur|usia|id|year|tahun|month|bulan|days?|hari|version|versi|avg|average|rata|confidence|seller|penjual|toko)\b/;

function wordCount(text: string): number {
  if (UNSPACED_LETTER.test(text)) return text.length / 2;
  return text.split(/\s+/).filter((piece) => /^\P{L}?\p{L}[^\d/@_]*$/u.test(piece)).length;
}

/** A point for each doubling of the words in a row, and some for variety and for the name. */
function textScore({ name, values, filled }: Candidate): number {
  const words = values.reduce((sum, text) => sum + wordCount(text), 0) / Math.max(1, values.length);
  const variety = Math.min(1, new Set(values).size / Math.min(50, Math.max(1, values.length)));
  const title = wordsOf(name);
  const byName = OTHER_TEXT_NAME.test(title)
    ? -3
    : TITLE_NAME.test(title)
      ? -1
      : 2 * Number(TEXT_NAME.test(title));
  return Math.log2(1 + words * filled) + 2 * variety + byName;
}

function scaleScore(values: readonly number[]): number {
  const noAnswers = noAnswersAmong([...new Set(values)]);
  const ratings = values.filter((value) => !noAnswers.includes(value));
  const isWithin = (least: number, most: number): boolean =>
    ratings.every((value) => value >= least && value <= most);
  if (!isWithin(-1, 10)) return isWithin(0, 100) ? -1 : -3;
  // Counts, such as likes, thin out as they rise. Ratings crowd at the top.
  const top = Math.max(...ratings);
  const isTopHeavy = shareOf(ratings, (value) => value >= 0.8 * top) >= 0.15;
  if (isTopHeavy && (top === 5 || top === 10)) return isWithin(0.5, 5) ? 3 : 2;
  return Number(isTopHeavy);
}

function labelScore({ name, values }: Candidate): number {
  const labels = [...new Set(values)];
  const sides = labels.map(sideOf);
  if (sides.includes(1) && sides.includes(-1)) return 3;
  return Number(positiveOf(labels, name) !== undefined);
}

function ratingScore(column: Candidate): number {
  const { name, kind, values, distinct, filled } = column;
  if (distinct < 2) return -10;
  const title = wordsOf(name);
  const isNumber = kind === 'number';
  const byName =
    isNumber && OTHER_NUMBER_NAME.test(title) && !/\bbintang\b/.test(title)
      ? -3
      : 3 * Number(RATING_NAME.test(title));
  const byValues = isNumber
    ? scaleScore(values.map(Number).filter(Number.isFinite))
    : areWrittenRatings(values)
      ? 2
      : labelScore(column);
  return byName + byValues - 4 * (1 - filled);
}

export function canBeRating({ kind, distinct, values }: Candidate): boolean {
  if (distinct === 0) return false;
  if (kind === 'number' || kind === 'boolean') return true;
  return kind === 'text' && (distinct <= MOST_LABELS || areWrittenRatings(values));
}

/** A best score under this has too little in its favour. */
const SURE_SCORE = 3;
/** A rival within this of the best might as well be meant. */
const SURE_LEAD = 1.5;

function bestOf(
  columns: readonly Candidate[],
  scoreOf: (column: Candidate) => number,
  role: string,
): Guess<string> {
  const [best, ...rivals] = columns
    .map((column) => ({ name: column.name, score: scoreOf(column) }))
    .sort((a, b) => b.score - a.score);
  const taken = `"${best.name}" is taken as the ${role}`;
  const close = rivals.find(({ score }) => best.score - score < SURE_LEAD);
  if (close) return { value: best.name, doubt: `${taken}, but "${close.name}" could be it too.` };
  const doubt = `${taken}, though its name and values do not make that plain.`;
  return { value: best.name, doubt: best.score < SURE_SCORE ? doubt : undefined };
}

export function guessText(columns: readonly Candidate[]): Guess<string> {
  return bestOf(columns, textScore, 'text');
}

/** Between close rivals the words decide, and the guess stays unsure. */
export function guessRating(columns: readonly Candidate[], text: Candidate): Guess<string> {
  const scores = new Map(columns.map((column) => [column, ratingScore(column)]));
  const top = Math.max(...scores.values());
  const close = columns.filter((column) => top - Number(scores.get(column)) < SURE_LEAD);
  const linked = close.filter((column) => wordsGoWith(text.cells, column.cells));
  if (linked.length !== 1 || close.length === 1) return bestOf(columns, ratingScore, 'rating');
  const [{ name }] = linked;
  const rival = close.find((column) => column.name !== name)?.name;
  return {
    value: name,
    doubt: `"${name}" is taken as the rating, since the words go with it, but "${rival}" could be it too.`,
  };
}
