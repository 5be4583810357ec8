import { functions as F, ml, PercikError } from '../../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../../index.ts';
import { adding, copyOf, finiteSql, originalOf, quoted } from '../../sql-stages.ts';
import type { StepContext } from '../../steps.ts';
import { freeName, hasName } from '../../columns.ts';
import { withAnswers } from '../names.ts';
import { savedModel, stageOf, withoutLastStage } from '../saved-models.ts';
import type { Answers, ToolSettings } from '../tool.ts';

export type AlsParams = {
  readonly rank: number;
  readonly maxIter: number;
  readonly regParam: number;
  readonly alpha: number;
  readonly implicitPrefs: boolean;
  readonly minRatings: number;
  readonly testShare: number;
  readonly seed: number;
};

export interface Recommender {
  readonly model: ml.PipelineModel;
  readonly fitted: ml.ALSModel;
  readonly user: string;
  readonly item: string;
  readonly rating: string;
  /** The rows with a user, an item and a rating, and those of them that were learnt from. */
  readonly complete: DataFrame;
  readonly ratings: DataFrame;
  readonly test: DataFrame;
  /** `actual` and `predicted`, for the test ratings that have a prediction. */
  readonly pairs: DataFrame;
  /** One row of `rows`, `mse`, and the `variance`, which is the error of answering the mean. */
  readonly errors: DataFrame;
  readonly answers: Answers;
  readonly predictions: DataFrame;
  readonly recommendations: DataFrame;
}

export const RECOMMENDED = 10;

/** The user, item and rating columns that a saved model was fitted on. */
function columnsOf(model: ml.PipelineModel): Record<string, string> {
  const stage = stageOf<ml.ALSModel>(model, 'ALSModel');
  return {
    user: originalOf(stage.getUserCol()),
    item: originalOf(stage.getItemCol()),
    rating: originalOf(stage.getRatingCol()),
  };
}

/** ALS knows ids as whole numbers. Those are used as they are, and other ids are numbered. */
async function idStages(
  rows: DataFrame,
  name: string,
  options: JobOptions,
): Promise<ml.Transformer[]> {
  if (rows.select(rows.col(name)).schema[0].type === 'integer')
    return [adding({ [copyOf(name)]: `try_cast(${quoted(name)} AS int)` })];
  const copying = adding({ [`_text ${name}`]: `CAST(${quoted(name)} AS string)` });
  const indexer = new ml.StringIndexer({
    inputCol: `_text ${name}`,
    outputCol: copyOf(name),
    handleInvalid: 'keep',
  });
  return [copying, await indexer.fit(copying.transform(rows), options)];
}

/** From the number by which ALS knows a user or an item, back to the table's own id. */
function ownId(numbering: ml.PipelineModel, name: string, number: Column): Column {
  const indexer = (numbering.stages as readonly ml.StringIndexerModel[]).find(
    (stage) => stage.kind === 'StringIndexerModel' && stage.getOutputCol() === copyOf(name),
  );
  return (indexer ? F.lit([...indexer.labels]).getItem(number) : number).alias(name);
}

export async function recommendItems({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings<AlsParams>>): Promise<Recommender> {
  /**
   * Keep the rows that have a user, an item and a rating.
   *
   * If a saved model is chosen, nothing is fitted, and a list of users alone is enough.
   */
  const saved = await savedModel(spark, settings.model, quietly);
  const { user, item, rating } = saved ? columnsOf(saved) : settings.columns;
  let given = table;
  for (const name of [item, rating])
    if (!hasName(table.columns, name)) given = given.withColumn(name, F.lit(null).cast('int'));
  const complete = given
    .dropna({ subset: [user, item] })
    .filter(F.expr(finiteSql(rating)).isNotNull());
  show(() => complete.select([user, item, rating].map((name) => complete.col(name))).limit(5));

  /** Number the users and items, and leave out the items that have too few ratings. */
  const { minRatings, testShare, ...params } = settings.params;
  const numbering = saved
    ? withoutLastStage(saved)
    : new ml.PipelineModel([
        ...(await idStages(table, user, quietly)),
        ...(await idStages(table, item, quietly)),
      ]);
  const [userCol, itemCol, ratingCol] = [user, item, rating].map(copyOf);
  const numbered = numbering.transform(complete);
  let ratings = numbered.select(
    numbered.col(userCol),
    numbered.col(itemCol),
    F.expr(finiteSql(rating)).alias(ratingCol),
  );
  if (!saved && minRatings > 1) {
    const counts = ratings.groupBy(ratings.col(itemCol).alias('id')).count();
    const popular = counts.filter(F.col('count').geq(minRatings));
    ratings = ratings.join(popular, F.expr(`${quoted(itemCol)} = id`), 'left_semi');
  }
  ratings = keep(ratings);
  show(() =>
    ratings.agg(
      F.count('*').alias('ratings'),
      F.countDistinct(ratings.col(userCol)).alias('users'),
      F.countDistinct(ratings.col(itemCol)).alias('items'),
    ),
  );

  /**
   * Set some ratings aside, learn factors from the rest, and measure the squared error.
   *
   * An implicit model predicts interest, which is 1 for any rating above 0.
   */
  const predictionCol = freeName(table.columns, '_prediction');
  const als = new ml.ALS({ ...params, userCol, itemCol, ratingCol, predictionCol });
  const [training, aside] = ratings.randomSplit([1 - testShare, testShare], params.seed);
  if (!saved && (await training.count(quietly)) === 0) {
    throw new PercikError(
      'EMPTY_DATA',
      'No rating is left to learn from. Check the chosen columns, or lower minRatings or testShare.',
    );
  }
  const trial = saved
    ? stageOf<ml.ALSModel>(saved, 'ALSModel')
    : await als.fit(training, progress('Fitting on the training rows'));
  const test = saved ? ratings : aside;
  const actual = trial.getImplicitPrefs()
    ? test.col(ratingCol).gt(0).cast('double')
    : test.col(ratingCol);
  const pairs = trial
    .transform(test)
    .select(
      actual.alias('actual'),
      F.col(trial.getPredictionCol()).cast('double').alias('predicted'),
    )
    .dropna();
  const error = F.col('actual').minus(F.col('predicted'));
  const errors = pairs.agg(
    F.count('*').alias('rows'),
    F.avg(error.times(error)).alias('mse'),
    F.var_pop('actual').alias('variance'),
  );
  show(() => errors);

  /** Fit again on all the ratings, so that the model knows every user, and predict each row. */
  const fitted = saved ? trial : await als.fit(ratings, progress('Fitting on all the rows'));
  const model = new ml.PipelineModel([...numbering.stages, fitted]);
  const scored = keep(model.transform(given));
  const predicted = fitted.getPredictionCol();
  const answers = { prediction: `CASE WHEN NOT isnan(${predicted}) THEN ${predicted} END` };
  const predictions = withAnswers(table, scored, answers);
  show(() => predictions);

  /** Recommend to each user the ten items with the highest predictions. */
  const lists = fitted.recommendForUserSubset(scored, RECOMMENDED);
  const places = lists
    .select(lists.col(userCol).alias('user'), F.posexplode('recommendations'))
    .orderBy('user', 'pos');
  const recommendations = keep(
    places.select(
      ownId(numbering, user, F.col('user')),
      F.col('pos')
        .plus(1)
        .alias(freeName([user, item], 'place')),
      ownId(numbering, item, F.col('col').getField(itemCol)),
      F.col('col')
        .getField('rating')
        .alias(freeName([user, item], 'prediction')),
    ),
  );
  show(() => recommendations);

  return {
    model,
    fitted,
    user,
    item,
    rating,
    complete,
    ratings,
    test,
    pairs,
    errors,
    answers,
    predictions,
    recommendations,
  };
}
