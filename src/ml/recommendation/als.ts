import { checkWhole } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { NumberColumn } from '../../engine/columns/column.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Session } from '../../engine/api/session.ts';
import * as F from '../../engine/api/functions.ts';
import { recordApplication } from '../lineage.ts';
import { DeclaredModel } from '../model.ts';
import { choice, column, flag, predictionCol, real, seed, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns, inputColumn } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import type { ParamMap } from '../param-map.ts';
import { trainAls } from './als-training.ts';
import type { AlsFit } from './als-training.ts';
import { affinity, finderOf } from './factors.ts';
import { factorTable, recommend } from './recommend.ts';

const PARAMS = {
  userCol: column('user', "The user's id, a whole number."),
  itemCol: column('item', "The item's id, a whole number."),
  ratingCol: column('rating', 'The rating. If the name is empty, every row counts as 1.'),
  predictionCol,
  seed,
  rank: whole(10, 'The number of factors for each user and item.', { least: 1, most: 1000 }),
  maxIter: whole(10, 'The number of iterations.', { least: 1 }),
  regParam: real(0.1, 'The strength of the penalty on the factors: lambda.', { least: 0 }),
  implicitPrefs: flag(
    false,
    'Whether ratings are signs of interest, such as views, and not scores.',
  ),
  alpha: real(1, 'How fast confidence grows with an implicit rating.', { least: 0 }),
  nonnegative: flag(false, 'Whether no factor may be below 0.'),
  coldStartStrategy: choice(
    ['nan', 'drop'],
    'For a user or item not seen in fitting: predict NaN, or drop the row.',
  ),
  numUserBlocks: whole(10, "Spark's number of blocks, on which its random start depends.", {
    least: 1,
  }),
};

/** Collaborative filtering, by alternating least squares. */
export class ALS extends DeclaredEstimator<typeof ALS.specs, ALSModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'ALS',
    sparkPackage: 'ml.recommendation',
    setOnly: ['predictionCol'],
    model: () => ALSModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<ALSModel> {
    const { kind, params } = this;
    const names = [params.userCol, params.itemCol, params.ratingCol];
    const columns = names.map((name, i) =>
      i === 2 && name === ''
        ? F.lit(1).cast('double')
        : inputColumn(kind, dataset, name, 'numbers'),
    );
    checkNewColumns(kind, dataset, [params.predictionCol]);
    return new ALSModel(
      params,
      await dataset.select(columns).run(trainAls, { names, params }, options),
      dataset.session,
    );
  }
}

export const predictRatings = defineKernel<AlsFit, NumberColumn>(
  'predict ratings',
  (ids, { users, items }) => {
    const rank = users.values.length / users.ids.length;
    const [findUser, findItem] = [finderOf(users.ids), finderOf(items.ids)];
    const ratings = new Float32Array(ids[0].length);
    for (let row = 0; row < ratings.length; row++) {
      const user = isValid(ids[0].validity, row) ? findUser(ids[0].values[row]) : -1;
      const item = isValid(ids[1].validity, row) ? findItem(ids[1].values[row]) : -1;
      ratings[row] =
        user < 0 || item < 0
          ? NaN
          : affinity(users.values, user * rank, items.values, item * rank, rank);
    }
    return numberColumn('float', ratings);
  },
);

export class ALSModel extends DeclaredModel<typeof ALS.specs> {
  /** @internal */
  static readonly declaration = modelOf(ALS, 'ALSModel');
  /** @internal */
  declare readonly state: AlsFit;

  /**
   * Where its tables are made.
   * @internal
   */
  readonly session: Session;

  /** @internal */
  constructor(params: Partial<Values<typeof PARAMS>>, fit: AlsFit, session: Session) {
    super(params, fit);
    this.session = session;
  }

  get rank(): number {
    return this.state.users.values.length / this.state.users.ids.length;
  }

  get userFactors(): DataFrame {
    return factorTable(this.session, this.state.users);
  }

  get itemFactors(): DataFrame {
    return factorTable(this.session, this.state.items);
  }

  override copy(extra?: ParamMap | Partial<Values<typeof ALS.specs>>): this {
    return Object.assign(super.copy(extra), { session: this.session });
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { userCol, itemCol, predictionCol, coldStartStrategy } = this.params;
    const ids = [userCol, itemCol].map((name) => inputColumn(this.kind, dataset, name, 'numbers'));
    const rated = addColumn(
      this.kind,
      dataset,
      predictionCol,
      predictRatings(ids, { type: 'float', nullable: false, data: this.state }),
    );
    // As in Spark, the ids come out as integers.
    const result = [userCol, itemCol]
      .map((name) => dataset.field(name))
      .filter(({ type }) => type !== 'integer')
      .reduce((rows, { name }) => rows.withColumn(name, rows.col(name).cast('integer')), rated);
    return coldStartStrategy === 'drop' ? result.dropna({ subset: [predictionCol] }) : result;
  }

  /** As in Spark, items that the user has already rated are among them. */
  recommendForAllUsers(numItems: number): DataFrame {
    const table = this.#recommend('users', numItems);
    return recordApplication(this, 'recommendForAllUsers', [numItems], table);
  }

  recommendForAllItems(numUsers: number): DataFrame {
    const table = this.#recommend('items', numUsers);
    return recordApplication(this, 'recommendForAllItems', [numUsers], table);
  }

  recommendForUserSubset(dataset: DataFrame, numItems: number): DataFrame {
    const table = this.#recommend('users', numItems, dataset);
    return recordApplication(this, 'recommendForUserSubset', [dataset, numItems], table);
  }

  recommendForItemSubset(dataset: DataFrame, numUsers: number): DataFrame {
    const table = this.#recommend('items', numUsers, dataset);
    return recordApplication(this, 'recommendForItemSubset', [dataset, numUsers], table);
  }

  #recommend(side: keyof AlsFit, count: number, subset?: DataFrame): DataFrame {
    const { userCol, itemCol } = this.params;
    const names = side === 'users' ? [userCol, itemCol] : [itemCol, userCol];
    const all = factorTable(subset?.session ?? this.session, this.state[side]);
    const wanted = subset?.select(
      inputColumn(this.kind, subset, names[0], 'numbers').alias('wanted'),
    );
    const sources = wanted ? all.join(wanted, F.col('id').eq(F.col('wanted')), 'left_semi') : all;
    return recommend(
      sources,
      this.state[side === 'users' ? 'items' : 'users'],
      checkWhole('The number to recommend', count, 1),
      names,
    );
  }
}
