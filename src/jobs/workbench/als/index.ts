import { functions as F, ml, PercikError } from '../../../index.ts';
import type { DataFrame, JobOptions } from '../../../index.ts';
import { finiteSql } from '../../sql-stages.ts';
import { counted, percent } from '../../words.ts';
import { blanksInWords, joined, lossOf, shareOfRows } from '../blanks.ts';
import type { Caveats } from '../blanks.ts';
import { hasName } from '../../columns.ts';
import { declared, FEW_TEST_ROWS, SEED, testShare } from '../tool.ts';
import type { Bench, Figure, Outcome, Report, Tool } from '../tool.ts';
import { ALS_ROLES } from './roles.ts';
import { RECOMMENDED, recommendItems } from './steps.ts';
import type { AlsParams, Recommender } from './steps.ts';
import sentences from './steps.ts?sentences';

const MOST_LEVELS = 12;
/** The factors of an item with fewer ratings than this are mostly chance. */
const FEW_RATINGS = 5;

interface Errors {
  readonly rows: number;
  readonly mse: number;
  readonly variance: number;
}

async function levelsPlot(pairs: DataFrame, options: JobOptions): Promise<Figure> {
  const commonest = await pairs
    .groupBy('actual')
    .agg(F.avg('predicted').alias('mean'), F.count('*').alias('rows'))
    .orderBy(F.desc('rows'), 'actual')
    .take(MOST_LEVELS + 1, options);
  const which =
    commonest.length > MOST_LEVELS
      ? `the ${MOST_LEVELS} commonest real ratings`
      : 'each real rating';
  return {
    kind: 'bars',
    title: `Mean prediction for ${which}`,
    note: 'A good model predicts more where the real rating is higher.',
    axes: ['Real rating', 'Mean prediction'],
    bars: commonest
      .slice(0, MOST_LEVELS)
      .sort((a, b) => Number(a.actual) - Number(b.actual))
      .map(({ actual, mean }) => ({ name: String(actual), value: Number(mean) })),
  };
}

async function favouritesPlot(
  { recommendations, item }: Recommender,
  options: JobOptions,
): Promise<Figure> {
  const favourites = await recommendations
    .groupBy(recommendations.col(item).cast('string').alias('item'))
    .count()
    .orderBy(F.desc('count'), 'item')
    .take(RECOMMENDED, options);
  return {
    kind: 'bars',
    title: 'Most often recommended',
    axes: [item, 'Users'],
    bars: favourites.map((row) => ({ name: String(row.item), value: Number(row.count) })),
  };
}

function reportOn(
  { rows, mse, variance }: Errors,
  { fitted, user, item, rating }: Recommender,
  isSaved: boolean,
): Omit<Report, 'notes' | 'figures'> {
  if (rows === 0)
    return {
      finding: [
        `Recommended up to ${RECOMMENDED} of "${item}" to each "${user}" that the model knows.`,
        isSaved
          ? 'The table has no rating that the model can be scored on.'
          : 'It cannot be scored, since no test rating has both a user and an item that it learnt from.',
      ],
      isWarning: !isSaved,
      headlines: { Rank: fitted.rank },
    };
  const noun = isSaved ? 'rating' : 'test rating';
  const isFew = rows < FEW_TEST_ROWS;
  const isImplicit = fitted.getImplicitPrefs();
  const isPoor = !isImplicit && mse >= variance;
  let verdict = `Always answering their mean would give ${variance.toFixed(4)}${isPoor ? ', so the model adds nothing to that' : ''}.`;
  if (isImplicit)
    verdict =
      'An implicit model predicts interest, so each rating above 0 counts as 1. The order of its predictions matters more than their size.';
  if (isFew)
    verdict = `${counted(rows, `${noun} is`, `${noun}s are`)} too few to judge the model by. Use a larger table${isSaved ? '' : ', or raise testShare'}.`;
  return {
    finding: [
      `In predicting "${rating}", the mean squared error is ${mse.toFixed(4)} on ${counted(rows, noun)}.`,
      verdict,
    ],
    isWarning: isFew || isPoor,
    metrics: { mse },
    headlines: { MSE: mse.toFixed(4), RMSE: Math.sqrt(mse).toFixed(4), Rank: fitted.rank },
  };
}

/** Tells of recommendations that rest on very few ratings, if better-known items could replace them. */
async function rareItemNotes(
  { complete, recommendations, item }: Recommender,
  options: JobOptions,
): Promise<string[]> {
  const idIn = (rows: DataFrame): DataFrame =>
    rows.select(rows.col(item).cast('string').alias('id'));
  const known = idIn(complete).groupBy('id').count().filter(F.col('count').geq(FEW_RATINGS));
  const all = await recommendations.count(options);
  const rare = await idIn(recommendations).join(known, 'id', 'left_anti').count(options);
  if (rare < all / 4 || (await known.count(options)) < RECOMMENDED) return [];
  return [
    `${percent(rare / all)} of the recommendations are items with fewer than ${FEW_RATINGS} ratings, whose predictions are unsure. Raise minRatings to leave them out.`,
  ];
}

async function trainingCaveats(bench: Bench<AlsParams>, found: Recommender): Promise<Caveats> {
  const { table, rows, settings, quietly } = bench;
  const { user, item, rating } = found;
  const complete = await found.complete.count(quietly);
  const learnt = await found.ratings.count(quietly);
  const values = [table.col(user), table.col(item), F.expr(finiteSql(rating))];
  const [blanks] = await table
    .agg(values.map((value, i) => F.count_if(value.isNull()).alias(`c${i}`)))
    .collect(quietly);
  const where = blanksInWords(
    [user, item, rating].map((name, i) => ({ name, blanks: Number(blanks[`c${i}`]) })),
  );
  return joined(
    lossOf(rows - complete, rows, {
      sentence: `Learnt nothing from ${shareOfRows(rows - complete, rows)}, for blanks in ${where}.`,
    }),
    lossOf(complete - learnt, rows, {
      sentence: `Left out ${shareOfRows(complete - learnt, rows)}, whose "${item}" has fewer than ${settings.params.minRatings} ratings.`,
      undo: {
        label: 'Keep every item',
        settings: { params: { ...settings.params, minRatings: 1 } },
      },
    }),
    { notes: await rareItemNotes(found, quietly) },
    { notes: ['The saved model was fitted again on the training and test ratings together.'] },
  );
}

async function run(bench: Bench<AlsParams>): Promise<Outcome> {
  const { table, settings, quietly } = bench;
  const isSaved = settings.model !== '';
  const found = await recommendItems(bench);
  const { model, user, item, test, pairs, answers, predictions, recommendations } = found;
  if ((await recommendations.count(quietly)) === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'The model knows none of the users in this table. Choose the model that was fitted on their ratings.',
    );
  const [row] = await found.errors.collect(quietly);
  const errors = { rows: Number(row.rows), mse: Number(row.mse), variance: Number(row.variance) };
  const cold = (await test.count(quietly)) - errors.rows;
  const notes = [
    'As in Spark, recommendations may include items that the user has rated. An unknown user or item has no prediction.',
  ];
  if (cold > 0)
    notes.unshift(
      `Left ${counted(cold, 'rating')} out of the score, since the user or the item has no training row.`,
    );
  const figures = [await favouritesPlot(found, quietly)];
  if (errors.rows > 0) figures.unshift(await levelsPlot(pairs, quietly));

  const report = {
    ...reportOn(errors, found, isSaved),
    ...joined(isSaved ? {} : await trainingCaveats(bench, found), { notes }),
    figures,
    model,
  };
  const best = `Each user's best items, up to ${RECOMMENDED}.`;
  if (!hasName(table.columns, item))
    return {
      ...report,
      tables: { result: recommendations },
      contents: { result: best },
      lookUp: { table: 'result', user },
    };
  return {
    ...report,
    tables: { result: predictions, recommendations },
    contents: { result: 'Each row, with its predicted rating.', recommendations: best },
    lookUp: { table: 'recommendations', user },
    answers,
  };
}

export const als: Tool<AlsParams> = {
  id: 'als',
  title: 'ALS',
  summary: 'Learn tastes from ratings, predict new ratings and recommend items.',
  sample: 'synthetic_ratings.csv',
  steps: sentences,
  fits: 2,
  roles: ALS_ROLES,
  lastStage: 'ALSModel',
  fields() {
    const { rank, maxIter, regParam, implicitPrefs, alpha } = new ml.ALS();
    const minRatings = {
      name: 'minRatings',
      doc: 'The least number of ratings that an item needs to be learnt and recommended.',
      defaultValue: 1,
      range: { type: 'integer', least: 1, most: 1_000_000 },
    } as const;
    return [
      declared(rank),
      declared(maxIter),
      declared(regParam),
      declared(alpha),
      declared(implicitPrefs),
      minRatings,
      testShare(0.2),
      SEED,
    ];
  },
  run,
};
