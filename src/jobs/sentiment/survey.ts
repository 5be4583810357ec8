import { functions as F, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { factsOf, sampleOf } from '../columns.ts';
import type { TableFacts } from '../columns.ts';
import { identifierOf } from '../identifiers.ts';
import type { Doubt, Surveyed } from '../job.ts';
import type { Guess } from './guess.ts';
import { guessLanguage, LANGUAGES } from './language.ts';
import type { Language } from './language.ts';
import { ALL_STEPS, cleaningOf, STOP_WORDS } from './presets.ts';
import { ratingOf } from './reviews.ts';
import { canBeRating, guessRating, guessText } from './roles.ts';
import type { Candidate } from './roles.ts';
import { areWrittenRatings, guessNeutral, isNamedForBlame, noAnswersAmong } from './scale.ts';
import { NEUTRAL_FATES } from './settings.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';
import { guessSides } from './sides.ts';
import type { Sides } from './sides.ts';
import { slangProblem } from './slang.ts';

type Wanted = Partial<SentimentSettings>;

const READ_ROWS = 500;
const READ_CHARACTERS = 400;

/** The columns that could be a text or a rating, with their values in rows from all over the table. */
async function candidatesOf(
  table: DataFrame,
  facts: TableFacts,
  options?: JobOptions,
): Promise<Candidate[]> {
  const columns = facts.columns.filter(
    ({ kind, present }) => present > 0 && ['text', 'number', 'boolean'].includes(kind),
  );
  if (columns.length === 0) return [];
  const some = facts.rows > READ_ROWS ? table.sample(READ_ROWS / facts.rows, 1) : table;
  const cells = columns.map(({ name }, i) =>
    F.left(some.col(name).cast('string'), F.lit(READ_CHARACTERS)).alias(`c${i}`),
  );
  const rows = await some.select(cells).collect(options);
  return columns.map((column, i) => {
    const own = rows.map((row) => (row[`c${i}`] ?? '') as string);
    const values = own.filter((text) => text.trim());
    return { ...column, cells: own, values, filled: values.length / rows.length };
  });
}

async function valuesOf<Value>(
  rows: DataFrame,
  column: Column,
  options?: JobOptions,
): Promise<Value[]> {
  const values = rows.select(column.alias('value')).dropna().distinct().orderBy('value');
  return (await values.collect(options)).map(({ value }) => value as Value);
}

async function repeatedIdOf(
  table: DataFrame,
  facts: TableFacts,
  options?: JobOptions,
): Promise<string | undefined> {
  const name = await identifierOf(table, facts, options);
  if (name === undefined) return undefined;
  const id = table.col(name);
  const [{ surplus }] = await table
    .agg(F.count(id).minus(F.countDistinct(id)).alias('surplus'))
    .collect(options);
  return Number(surplus) > 0 ? name : undefined;
}

function doubtsOf(guesses: Partial<Record<keyof SentimentSettings, Guess<unknown>>>): Doubt[] {
  return Object.entries(guesses).flatMap(([setting, { value, doubt }]) =>
    doubt ? [{ setting, value, why: doubt }] : [],
  );
}

/** How a rating column is read, and which of its values are positive. */
interface Rule {
  readonly survey: Pick<SentimentSurvey, 'labels' | 'isWritten' | 'noAnswers'>;
  readonly settings: Sides & Pick<SentimentSettings, 'neutral' | 'isReversed'>;
  readonly doubts: readonly Doubt[];
}

async function labelRule(
  rows: DataFrame,
  name: string,
  wanted: Wanted,
  options?: JobOptions,
): Promise<Rule> {
  const reading = { labels: [], isWritten: false, noAnswers: [] };
  const labels = await valuesOf<string>(rows, ratingOf(rows.col(name), reading), options);
  const { value: guessed, doubt } = guessSides(labels, name);
  const among = (side: unknown): string[] =>
    labels.filter((label) => Array.isArray(side) && side.includes(label));
  const positive = among(wanted.positive);
  const negative = among(wanted.negative).filter((label) => !positive.includes(label));
  const isChosen = positive.length + negative.length > 0;
  const sides = isChosen ? { positive, negative } : guessed;
  return {
    survey: { ...reading, labels },
    settings: { neutral: 0, isReversed: false, ...sides },
    doubts: doubtsOf({ positive: { value: guessed.positive, doubt } }),
  };
}

async function numberRule(
  rows: DataFrame,
  { name, kind }: Candidate,
  wanted: Wanted,
  options?: JobOptions,
): Promise<Rule> {
  const isWritten = kind === 'text';
  const number = ratingOf(rows.col(name), { isWritten, noAnswers: [] });
  const values = await valuesOf<number>(rows, number, options);
  const noAnswers = noAnswersAmong(values);
  const ratings = values.filter((value) => !noAnswers.includes(value));
  const neutral = guessNeutral(ratings, name);
  const isReversed = {
    value: isNamedForBlame(name),
    doubt: `By the name "${name}", its low numbers are taken as the good ones.`,
  };
  return {
    survey: { isWritten, noAnswers },
    settings: {
      neutral: Number.isFinite(wanted.neutral) ? Number(wanted.neutral) : neutral.value,
      isReversed: typeof wanted.isReversed === 'boolean' ? wanted.isReversed : isReversed.value,
      positive: [],
      negative: [],
    },
    doubts: doubtsOf({ neutral, ...(isReversed.value && { isReversed }) }),
  };
}

function missing(what: string): PercikError {
  return new PercikError(
    'INVALID_ARGUMENT',
    `The table has ${what}. Choose one with a column of text, and a rating or label beside it.`,
  );
}

export async function surveySentiment(
  table: DataFrame,
  wanted: Wanted,
  options?: JobOptions,
): Promise<Surveyed<SentimentSurvey, SentimentSettings>> {
  const facts = await factsOf(table, options);
  const columns = await candidatesOf(table, facts, options);
  const named = (among: readonly Candidate[], name?: string): Candidate | undefined =>
    among.find((column) => column.name === name);
  const ratingsBeside = (text: string): Candidate[] =>
    columns.filter((column) => column.name !== text && canBeRating(column));

  const allTexts = columns.filter(({ kind }) => kind === 'text');
  if (allTexts.length === 0) throw missing('no text');
  const textGuess = guessText(allTexts);
  if (ratingsBeside(textGuess.value).length === 0)
    throw missing(`no rating or label beside "${textGuess.value}"`);
  const texts = allTexts.filter(({ name }) => ratingsBeside(name).length > 0);
  const text = named(texts, wanted.text) ?? (named(texts, textGuess.value) as Candidate);

  const ratings = ratingsBeside(text.name);
  const ratingGuess = guessRating(ratings, text);
  const rating = named(ratings, wanted.rating) ?? (named(ratings, ratingGuess.value) as Candidate);
  const wantedRule = wanted.rating === rating.name ? wanted : {};
  // Links and widgets may give the sides of written ratings as labels.
  const hasSides = Array.isArray(wantedRule.positive) && wantedRule.positive.length > 0;
  const isNumber = rating.kind === 'number' || (areWrittenRatings(rating.values) && !hasSides);
  const rows = sampleOf(table, facts.rows);
  const rule = isNumber
    ? await numberRule(rows, rating, wantedRule, options)
    : await labelRule(rows, rating.name, wantedRule, options);

  const languageGuess = guessLanguage(text.values);
  const language =
    (Object.keys(LANGUAGES) as Language[]).find((each) => each === wanted.language) ??
    languageGuess.value;
  const preset = wanted.preset === 'tuned' ? 'tuned' : 'classic';
  const usual = cleaningOf(preset, language);
  const cleaning: readonly unknown[] = Array.isArray(wanted.cleaning)
    ? wanted.cleaning
    : usual.cleaning;
  return {
    survey: {
      texts: texts.map(({ name }) => name),
      ratings: ratings.map(({ name }) => name),
      ...rule.survey,
      repeatedId: await repeatedIdOf(table, facts, options),
    },
    settings: {
      text: text.name,
      rating: rating.name,
      ...rule.settings,
      neutralRows: NEUTRAL_FATES.find((fate) => fate === wanted.neutralRows) ?? 'dropped',
      dropRepeats: wanted.dropRepeats !== false,
      keepBlankTexts: wanted.keepBlankTexts === true,
      language,
      preset,
      cleaning: ALL_STEPS.filter((step) => cleaning.includes(step)),
      replacements: typeof wanted.replacements === 'string' ? wanted.replacements : null,
      stopWords: STOP_WORDS.find((list) => list === wanted.stopWords) ?? usual.stopWords,
      seed: Number.isSafeInteger(wanted.seed) ? Number(wanted.seed) : 42,
    },
    doubts: [
      ...doubtsOf({ text: textGuess, rating: ratingGuess, language: languageGuess }),
      ...rule.doubts,
    ],
  };
}

export function sentimentQuestion(
  { labels }: SentimentSurvey,
  { rating, positive, negative, replacements }: SentimentSettings,
): string | undefined {
  if (labels && labels.length < 2)
    return `"${rating}" has only one value, so there is nothing to tell apart. Choose another "Rating or label".`;
  if (labels && (positive.length === 0 || negative.length === 0))
    return `Which values of "${rating}" are positive, and which negative? Choose at least one of each, under "Rating or label".`;
  return slangProblem(replacements);
}
