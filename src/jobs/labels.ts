import { wordsOf } from './columns.ts';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const AGREEMENTS = setOf('yes y true t ya iya benar sudah ada');
const DENIALS = setOf(
  'no n false f not non none never without tidak tak tdk bukan belum kurang tanpa gak nggak ga salah',
);
/** Words that negate nothing when they stand beside others, as in "Type N". */
const LONE_DENIALS = setOf('n f salah');
/** They go with "not" and say nothing by themselves. */
const HELPING_VERBS = setOf('did does do is was has will');
const NEGATING_PREFIXES = ['un', 'non', 'not', 'no', 'in', 'im', 'ir', 'il', 'dis', 'tidak'];

const PRAISE = setOf(
  `positive pos positif good great excellent happy joy love like liked satisfied recommend recommended
  fresh baik bagus suka puas senang mantap memuaskan`,
);
const BLAME = setOf(
  `negative neg negatif bad poor terrible awful sad angry anger hate dislike disliked unhappy rotten
  dissatisfied unsatisfied disappointed buruk jelek kecewa benci sedih marah mengecewakan`,
);
const SUCCESSES = setOf(
  `pass passed success successful succeeded approved accepted won win survived alive
  lulus berhasil sukses diterima disetujui menang selamat hidup`,
);
const FAILURES = setOf(
  `fail failed failure rejected denied declined lost lose loss died dead perished
  gagal ditolak kalah meninggal mati`,
);

const STAYING = setOf('retention retained retain stay stayed stays loyal existing bertahan tetap');
const LEAVING = setOf(
  'churn churned attrition attrited exited left leave cancelled canceled resigned berhenti keluar',
);
/** What a test or a filter looks for, and what it lets pass. */
const FINDINGS = setOf(
  'malignant sick abnormal anomaly presence fraud fraudulent spam ganas sakit macet',
);
const ALL_CLEAR = setOf(
  'benign healthy normal absence legit legitimate genuine ham jinak sehat lancar',
);

/** A shorter stem is shared by words that have nothing to do with each other. */
const STEM_LETTERS = 4;

function wordsIn(text: string): string[] {
  return wordsOf(text.replace(/n['’]t\b/gi, ' not'))
    .split(' ')
    .filter((word) => word !== '' && !HELPING_VERBS.has(word));
}

function isNegation(word: string): boolean {
  return DENIALS.has(word) && !LONE_DENIALS.has(word);
}

/** "Churn" and "churned", or "survived" and "survival". */
function isSameWord(a: string, b: string): boolean {
  const stemOf = (word: string): string => word.replace(/(ed|ing|al|s|e)$/, '');
  return a === b || (stemOf(a).length >= STEM_LETTERS && stemOf(a) === stemOf(b));
}

/** Whether `text` is `other` with a "not" or an "un-". */
function negates(text: string, other: string): boolean {
  const words = wordsIn(text);
  const affirmed = wordsIn(other);
  if (affirmed.length === 0 || affirmed.some(isNegation)) return false;
  if (words.some(isNegation)) {
    return words.some((word) => affirmed.some((each) => isSameWord(word, each)));
  }
  const joined = affirmed.join('');
  return (
    joined.length > 2 && NEGATING_PREFIXES.some((prefix) => words.join('') === prefix + joined)
  );
}

/** 1 for a word of the first set, -1 for one of the second, and the other way after a "not". */
function leaning(text: string, good: ReadonlySet<string>, bad: ReadonlySet<string>): number {
  const words = wordsIn(text);
  const side =
    Number(words.some((word) => good.has(word))) - Number(words.some((word) => bad.has(word)));
  return words.some(isNegation) ? -side : side;
}

/** 1 for praise, such as "good" or "not bad", -1 for blame, and 0 if the words do not tell. */
export function opinionOf(text: string): number {
  return leaning(text, PRAISE, BLAME);
}

function answer(text: string): number {
  const words = wordsIn(text);
  if (text.trim() === '+' || (words.length === 1 && AGREEMENTS.has(words[0]))) return 1;
  if (text.trim() === '-' || (words.length === 1 && DENIALS.has(words[0]))) return -1;
  return 0;
}

function binaryDigit(text: string): number {
  const number = text.trim() === '' ? NaN : Number(text);
  if (number === 1) return 1;
  return number === 0 || number === -1 ? -1 : 0;
}

/**
 * Which of two labels is the positive side, or undefined if their words do not tell. That is the
 * "yes" of a yes and a no, the good one of two opinions or outcomes, the label that the other
 * negates, the one that the column is named after, or else the one that is looked for, as fraud is.
 */
export function positiveOf(values: readonly string[], columnName = ''): string | undefined {
  if (values.length !== 2) return undefined;
  const [first, second] = values;
  const higher = (rank: (text: string) => number): string | undefined => {
    if (rank(first) === rank(second)) return undefined;
    return rank(first) > rank(second) ? first : second;
  };
  // One side alone proves nothing here: "F" stands beside "M" too, and 1 beside 2.
  const opposed = (rank: (text: string) => number): string | undefined =>
    rank(first) * rank(second) < 0 ? higher(rank) : undefined;
  const columnWords = wordsIn(columnName).filter((word) => word.length > 1);
  const namesColumn = (text: string): number =>
    Number(wordsIn(text).some((word) => columnWords.some((each) => isSameWord(word, each))));
  const isNegated = (text: string): boolean => wordsIn(text).some(isNegation);
  // Those who leave are the ones to find, unless the column is named after those who stay.
  const soughtSide = leaning(columnName, STAYING, LEAVING) > 0 ? 1 : -1;

  return (
    opposed((text) => answer(text) || binaryDigit(text)) ??
    higher(opinionOf) ??
    higher((text) => -Number(negates(text, text === first ? second : first))) ??
    higher((text) => (isNegated(text) ? -1 : 1) * namesColumn(text)) ??
    opposed((text) => leaning(text, SUCCESSES, FAILURES)) ??
    opposed((text) => soughtSide * leaning(text, STAYING, LEAVING)) ??
    opposed((text) => leaning(text, FINDINGS, ALL_CLEAR)) ??
    higher((text) => -Number(isNegated(text) && answer(text) < 0))
  );
}

/** Whether a value tells how something ended, as "Churned", "Lulus" and "benign" do. */
export function isOutcome(value: string): boolean {
  const outcomes = [SUCCESSES, FAILURES, STAYING, LEAVING, FINDINGS, ALL_CLEAR, PRAISE, BLAME];
  return wordsIn(value).some((word) => outcomes.some((words) => words.has(word)));
}
