// Which rows the models did not get, and why.
import { functions as F } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { isLargeLoss } from '../job.ts';
import type { RowLoss } from '../job.ts';
import { counted, percent } from '../words.ts';
import { blameCleaning } from './cleaning.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';
import { quoted } from './sides.ts';
import type { Sentiment } from './steps.ts';

export interface Loss extends RowLoss<SentimentSettings> {
  readonly isLarge: boolean;
}

function neitherSide(
  { rating, neutral, positive, negative }: SentimentSettings,
  { labels }: SentimentSurvey,
): { why: string; undo?: Loss['undo'] } {
  const label = 'Count them as negative';
  if (!labels) {
    const why = `"${rating}" is ${neutral}, the neutral rating`;
    return { why, undo: { label, settings: { neutralRows: 'negative' } } };
  }
  const others = labels.filter((each) => !positive.includes(each));
  const dropped = others.filter((each) => !negative.includes(each));
  if (dropped.length === 0) return { why: `"${rating}" is on neither side` };
  const why = `"${rating}" is on neither side (${quoted(dropped)})`;
  return { why, undo: { label, settings: { negative: others } } };
}

/** Each dropped row is counted once, under the first reason that it meets. */
export async function droppedRows(
  { rated }: Sentiment,
  tableRows: number,
  survey: SentimentSurvey,
  settings: SentimentSettings,
  options: JobOptions,
): Promise<Loss[]> {
  const has = (name: string): Column => F.col(name).isNotNull();
  const [found] = await rated
    .agg(
      F.count('*').alias('unique'),
      F.count('rating').alias('rated'),
      F.count('label').alias('labelled'),
      F.count_if(has('label').and(has('text'))).alias('kept'),
    )
    .collect(options);
  const codes = survey.noAnswers.map((code) => ` or ${code}`).join('');
  const noRating = survey.isWritten ? 'holds no number' : 'is blank';
  const reasons = [
    {
      rows: tableRows - Number(found.unique),
      why: `they repeat another row's "${survey.repeatedId}", text and rating`,
      undo: { label: 'Keep the repeats', settings: { dropRepeats: false } },
    },
    {
      rows: Number(found.unique) - Number(found.rated),
      why: `"${settings.rating}" ${noRating}${codes}. With no rating, a review can neither teach nor test a model`,
    },
    { rows: Number(found.rated) - Number(found.labelled), ...neitherSide(settings, survey) },
    {
      rows: Number(found.labelled) - Number(found.kept),
      why: `"${settings.text}" is blank`,
      undo: { label: 'Keep the blank reviews', settings: { keepBlankTexts: true } },
    },
  ];
  return reasons
    .filter(({ rows }) => rows > 0)
    .map(({ rows, why, undo }) => ({
      sentence: `Dropped ${counted(rows, 'row')} of ${tableRows.toLocaleString('en')} (${percent(rows / tableRows)}), because ${why}.`,
      ...(undo && { undo }),
      isLarge: isLargeLoss(rows, tableRows),
    }));
}

export interface Emptying {
  /** Of the reviews. */
  readonly share: number;
  /** Such as `The cleaning step "Strip digits"`. */
  readonly culprit: string;
  readonly loss: Loss;
}

/** Where cleaning leaves no word in over a tenth of the reviews. They stay, but teach nothing. */
export async function emptiedTexts(
  { testing, counts, train, counter, sizes }: Sentiment,
  settings: SentimentSettings,
  options: JobOptions,
): Promise<Emptying | undefined> {
  const wordless = (rows: DataFrame): DataFrame => rows.filter(F.size('words').eq(0));
  const reviews = sizes.negative + sizes.positive;
  const atMost = (await wordless(counts).count(options)) + (await wordless(testing).count(options));
  if (!isLargeLoss(atMost, reviews)) return undefined;

  // Blank texts that the user chose to keep are no fault of the cleaning.
  const emptied = wordless(counter.transform(train))
    .select('text')
    .union(wordless(testing).select('text'))
    .filter(F.col('text').rlike(String.raw`[^\s\p{Z}]`));
  const rows = await emptied.count(options);
  if (!isLargeLoss(rows, reviews)) return undefined;
  const { steps, milder } = await blameCleaning(emptied, settings, options);
  const culprit = `The cleaning step "${steps[0]}"`;
  return {
    share: rows / reviews,
    culprit,
    loss: {
      sentence: `${culprit} leaves no word of "${settings.text}" in ${rows.toLocaleString('en')} of ${counted(reviews, 'review')} (${percent(rows / reviews)}), so a model can only guess at them.`,
      undo: { label: `Turn off ${quoted(steps)}`, settings: milder },
      isLarge: true,
    },
  };
}
