// What each cleaning step does to the reviews.
import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import type { SmallTable } from '../job.ts';
import { CLEANING_STEPS } from './presets.ts';
import type { Cleaning } from './presets.ts';
import { cleanerOf, wordStages } from './stages.ts';
import type { TextSettings } from './stages.ts';

const DROP_STOP_WORDS = 'Drop stop words';

function stepNames({ cleaning, stopWords }: Cleaning): string[] {
  const names = cleaning.map((step) => CLEANING_STEPS[step]);
  return stopWords === 'none' ? names : [...names, DROP_STOP_WORDS];
}

/** For each row, its `text` as written and then after each of `stepNames`. */
async function versionsOf(
  rows: DataFrame,
  settings: TextSettings,
  options: JobOptions,
): Promise<string[][]> {
  const { cleaning, stopWords } = settings;
  const cleaners = cleaning.map((_, i) =>
    cleanerOf({ ...settings, cleaning: cleaning.slice(0, i + 1) }, `after${i}`),
  );
  const shown = [
    'text',
    ...cleaners.map((cleaner) => cleaner.getOutputCol() as string),
    ...(stopWords === 'none' ? [] : [F.array_join('words', ' ')]),
  ];
  const found = await new ml.PipelineModel([...cleaners, ...wordStages(settings)])
    .transform(rows.select('text'))
    .select(shown)
    .collect(options);
  return found.map((row) => Object.values(row) as string[]);
}

/** One review after each step: of the first short ones, that which most steps change. */
export async function cleaningExample(
  reviews: DataFrame,
  settings: TextSettings,
  options: JobOptions,
): Promise<SmallTable> {
  const candidates = reviews
    .limit(500)
    .orderBy(F.greatest(F.length('text'), F.lit(240)))
    .limit(200);
  const best = (await versionsOf(candidates, settings, options)).reduce((most, each) =>
    new Set(each).size > new Set(most).size ? each : most,
  );
  const steps = ['As written', ...stepNames(settings)];
  return {
    columns: ['Step', 'The review'],
    rows: best.map((text, i) => [steps[i], text === best[i - 1] ? '(no change)' : text]),
  };
}

export interface Blame {
  /** The names of the steps that empty the reviews, the worst first. */
  readonly steps: readonly string[];
  /** The cleaning without them. */
  readonly milder: Cleaning;
}

const TRACED_REVIEWS = 200;

const hasWord = (text: string): boolean => /[\p{L}\p{N}\p{So}]/u.test(text);

/** The step that took the last word, or if there never was one, all that there was. */
function emptyingStep(versions: readonly string[]): number {
  const isLeft = hasWord(versions[0]) ? hasWord : Boolean;
  return versions.findIndex((text) => !isLeft(text)) - 1;
}

/** Turns off the step that empties most of these reviews, then the next, until most keep a word. */
export async function blameCleaning(
  emptied: DataFrame,
  settings: TextSettings,
  options: JobOptions,
): Promise<Blame> {
  const traced = emptied.limit(TRACED_REVIEWS);
  const steps: string[] = [];
  let { cleaning, stopWords } = settings;
  for (;;) {
    const names = stepNames({ cleaning, stopWords });
    const versions = await versionsOf(traced, { ...settings, cleaning, stopWords }, options);
    const culprits = versions.filter((each) => each.at(-1) === '').map(emptyingStep);
    if (culprits.length <= versions.length / 2) return { steps, milder: { cleaning, stopWords } };
    const tolls = names.map((_, i) => culprits.filter((culprit) => culprit === i).length);
    const worst = tolls.indexOf(Math.max(...tolls));
    steps.push(names[worst]);
    if (names[worst] === DROP_STOP_WORDS) stopWords = 'none';
    else cleaning = cleaning.toSpliced(worst, 1);
  }
}
