import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import type { ColumnFacts } from '../columns.ts';
import { stepsOf } from '../job.ts';
import { adding, copyOf, finiteSql, originalOf, quoted } from '../sql-stages.ts';
import { counted } from '../words.ts';
import { stageOf, withResults } from './features.ts';
import { declared, SEED, testShare } from './tool.ts';
import type { Bench, Figure, Outcome, Report, Tool } from './tool.ts';

const RECOMMENDED = 10;
const MOST_LEVELS = 12;

/** Whole numbers are used as they are, which gives Spark's factors. Other ids are numbered first. */
async function idStages({
  table,
  settings: { columns },
  quietly,
}: Bench): Promise<ml.Transformer[]> {
  const stages: ml.Transformer[] = [];
  for (const name of [columns.user, columns.item]) {
    const isInteger = table.select(table.col(name)).schema[0].type === 'integer';
    const copying = adding(
      isInteger
        ? { [copyOf(name)]: `try_cast(${quoted(name)} AS int)` }
        : { [`_text ${name}`]: `CAST(${quoted(name)} AS string)` },
    );
    stages.push(copying);
    if (isInteger) continue;
    const indexer = new ml.StringIndexer({
      inputCol: `_text ${name}`,
      outputCol: copyOf(name),
      handleInvalid: 'keep',
    });
    stages.push(await indexer.fit(copying.transform(table), quietly));
  }
  return stages;
}

/** An implicit model predicts interest, which is 1 for any rating above 0. */
function targetOf(als: ml.ALSModel, rating: Column): Column {
  return als.getImplicitPrefs() ? rating.gt(0).cast('double') : rating;
}

interface Errors {
  readonly rows: number;
  readonly mse: number;
  /** Of always answering the mean. */
  readonly variance: number;
  readonly figure: Figure;
}

/** Over the rows that have both a rating and a prediction. */
async function errorsOf(
  scored: DataFrame,
  target: Column,
  options: JobOptions,
): Promise<Errors | undefined> {
  const pairs = scored
    .select(target.alias('actual'), F.col('_prediction').cast('double').alias('predicted'))
    .dropna();
  const error = F.col('actual').minus(F.col('predicted'));
  const [found] = await pairs
    .agg(
      F.count('*').alias('rows'),
      F.avg(error.times(error)).alias('mse'),
      F.var_pop('actual').alias('variance'),
    )
    .collect(options);
  if (Number(found.rows) === 0) return undefined;
  const levels = pairs
    .groupBy('actual')
    .agg(F.avg('predicted').alias('mean'), F.count('*').alias('rows'));
  const commonest = await levels
    .orderBy(F.desc('rows'), 'actual')
    .limit(MOST_LEVELS)
    .orderBy('actual')
    .collect(options);
  const bars = commonest.map(({ actual, mean }) => ({ name: String(actual), value: Number(mean) }));
  return {
    rows: Number(found.rows),
    mse: Number(found.mse),
    variance: Number(found.variance),
    figure: {
      kind: 'bars',
      title: 'Mean prediction for each real rating',
      note: 'A good model predicts more where the real rating is higher.',
      axes: ['Real rating', 'Mean prediction'],
      bars,
    },
  };
}

/** Scores a fit on some of the rows, and then fits on all, so that the saved model knows every user. */
async function train(
  bench: Bench,
): Promise<{ model: ml.PipelineModel; heldOut?: Errors; notes: string[] }> {
  const { table, settings, keep, quietly } = bench;
  const { user, item, rating } = settings.columns;
  const { testShare: share, ...params } = settings.params as Record<'testShare' | 'seed', number>;
  const preparing = new ml.PipelineModel([
    ...(await idStages(bench)),
    adding({ [copyOf(rating)]: finiteSql(rating) }),
  ]);
  const [userCol, itemCol, ratingCol] = [user, item, rating].map(copyOf);
  const complete = preparing
    .transform(table.dropna({ subset: [user, item] }))
    .dropna({ subset: [ratingCol] });
  const ratings = keep(
    complete.select([userCol, itemCol, ratingCol].map((name) => complete.col(name))),
  );
  const als = new ml.ALS({ ...params, userCol, itemCol, ratingCol, predictionCol: '_prediction' });
  const [training, test] = ratings.randomSplit([1 - share, share], params.seed);
  const step = stepsOf(bench.fitting, 2);
  const trial = await als.fit(training, step('Fitting on the training rows'));
  const heldOut = await errorsOf(
    trial.transform(test),
    targetOf(trial, test.col(ratingCol)),
    quietly,
  );
  const [blank, cold] = [
    bench.rows - (await ratings.count(quietly)),
    (await test.count(quietly)) - (heldOut?.rows ?? 0),
  ];
  return {
    model: new ml.PipelineModel([
      ...preparing.stages.slice(0, -1),
      await als.fit(ratings, step('Fitting on all the rows')),
    ]),
    heldOut,
    notes: [
      'The saved model was fitted again on all the rows.',
      ...(blank > 0
        ? [`Learnt nothing from ${counted(blank, 'row')} with no user, item or rating.`]
        : []),
      ...(cold > 0
        ? [
            `Left ${counted(cold, 'test row')} out of the score, since the user or item has no training row.`,
          ]
        : []),
    ],
  };
}

/** For each user of the table that the model knows. As in Spark, items that they have rated are among them. */
function recommendations(model: ml.PipelineModel, als: ml.ALSModel, scored: DataFrame): DataFrame {
  const [userCol, itemCol] = [als.getUserCol(), als.getItemCol()];
  const shown = (id: Column, copy: string): Column => {
    const indexer = (model.stages as readonly ml.StringIndexerModel[]).find(
      (stage) => stage.kind === 'StringIndexerModel' && stage.getOutputCol() === copy,
    );
    return (indexer ? F.lit([...indexer.labels]).getItem(id) : id).alias(originalOf(copy));
  };
  const lists = als.recommendForUserSubset(scored, RECOMMENDED);
  const flat = lists
    .select(lists.col(userCol).alias('user'), F.posexplode('recommendations'))
    .orderBy('user', 'pos');
  return flat.select(
    shown(F.col('user'), userCol),
    F.col('pos').plus(1).alias('place'),
    shown(F.col('col').getField(itemCol), itemCol),
    F.col('col').getField('rating').alias('prediction'),
  );
}

function reportOn(
  errors: Errors | undefined,
  als: ml.ALSModel,
  noun: string,
): Omit<Report, 'notes' | 'figures'> {
  if (!errors)
    return {
      finding: [
        `Recommended ${RECOMMENDED} items to each user that the model knows.`,
        `There is no ${noun} that it can be scored on.`,
      ],
      headlines: { Rank: als.rank },
    };
  const { rows, mse, variance } = errors;
  return {
    finding: [
      `The mean squared error is ${mse.toFixed(4)} on ${counted(rows, noun)}.`,
      als.getImplicitPrefs()
        ? 'An implicit model predicts interest, so each rating above 0 counts as 1. The order of its predictions matters more than their size.'
        : `Always answering their mean would give ${variance.toFixed(4)}.`,
    ],
    isWarning: !als.getImplicitPrefs() && mse >= variance,
    metrics: { mse },
    headlines: { MSE: mse.toFixed(4), RMSE: Math.sqrt(mse).toFixed(4), Rank: als.rank },
  };
}

async function run(bench: Bench): Promise<Outcome> {
  const { table, saved, keep, quietly } = bench;
  const { model, heldOut, notes } = saved
    ? { model: saved, heldOut: undefined, notes: [] }
    : await train(bench);
  const als = stageOf<ml.ALSModel>(model, 'ALSModel');
  const [item, rating] = [als.getItemCol(), als.getRatingCol()].map(originalOf);
  const has = (name: string): boolean =>
    table.columns.some((other) => other.toLowerCase() === name.toLowerCase());
  // A list of users alone is enough to recommend to.
  const scored = keep(
    model.transform(has(item) ? table : table.withColumn(item, F.lit(null).cast('int'))),
  );
  const errors =
    saved && has(rating)
      ? await errorsOf(scored, targetOf(als, F.expr(finiteSql(rating))), quietly)
      : heldOut;
  const recommended = keep(recommendations(model, als, scored));
  const [{ most }] = await recommended.agg(F.count('*').alias('most')).collect(quietly);
  if (Number(most) === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'The model knows none of the users in this table. Choose the model that was fitted on their ratings.',
    );
  const favourites = await recommended
    .groupBy(recommended.col(item).cast('string').alias('item'))
    .count()
    .orderBy(F.desc('count'), 'item')
    .take(RECOMMENDED, quietly);
  const answers = { prediction: 'CASE WHEN NOT isnan(_prediction) THEN _prediction END' };
  return {
    ...reportOn(errors, als, saved ? 'rating' : 'test rating'),
    notes: [
      ...notes,
      'As in Spark, recommendations may include items that the user has rated. An unknown user or item has no prediction.',
    ],
    figures: [
      ...(errors ? [errors.figure] : []),
      {
        kind: 'bars',
        title: 'Most often recommended',
        axes: [item, 'Users'],
        bars: favourites.map((row) => ({ name: String(row.item), value: Number(row.count) })),
      },
    ],
    tables: has(item)
      ? { result: withResults(table, scored, answers), recommendations: recommended }
      : { result: recommended },
    answers,
    model,
  };
}

const isId = ({ kind, isWhole, present }: ColumnFacts): boolean =>
  (kind === 'text' || isWhole) && present > 0;

export const als: Tool = {
  id: 'als',
  title: 'ALS',
  summary: 'Learn tastes from ratings, predict new ratings and recommend items.',
  sample: 'synthetic_ratings.csv',
  steps: [
    'Set some ratings aside, and learn factors for each user and item from the rest.',
    'Measure the squared error on those set aside, and then fit on all.',
    "Save the predictions, each user's ten best items and the model.",
  ],
  roles: [
    { name: 'user', label: 'User', fits: isId, names: [/user|customer|member|pengguna/] },
    {
      name: 'item',
      label: 'Item',
      fits: isId,
      names: [/item|movie|product|book|song|stock|isbn|film/],
    },
    {
      name: 'rating',
      label: 'Rating',
      fits: ({ kind }) => kind === 'number',
      names: [/rating|score|stars|nilai/, /count|quantity|plays|views/],
    },
  ],
  usesFeatures: false,
  modelKind: 'ALSModel',
  fields() {
    const { rank, maxIter, regParam, implicitPrefs, alpha } = new ml.ALS();
    return [
      declared(rank),
      declared(maxIter),
      declared(regParam),
      declared(alpha),
      declared(implicitPrefs),
      testShare(0.2),
      SEED,
    ];
  },
  run,
};
