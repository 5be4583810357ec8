import { NUMBERS, people, prepared } from '../tables.js';

const COLUMNS = { inputCol: 'features', outputCol: 'out' };

const lists = (spark) => spark.createDataFrame([[[1, 0, 3]], [[-4, 5, 0]]], 'items array<int>');

export const ordered = {
  ElementwiseProduct: ({ spark, ml }) => {
    const df = lists(spark).select(ml.array_to_vector('items').alias('features'));
    const scalingVec = ml.Vectors.dense([2, 0.5, -1]);
    return new ml.ElementwiseProduct({ ...COLUMNS, scalingVec }).transform(df);
  },
  'vectors to arrays and back': ({ spark, F, ml }) => {
    const vector = ml.array_to_vector(F.col('items'));
    return lists(spark).select(
      ml.vector_to_array(vector).alias('doubles'),
      ml.vector_to_array(vector, 'float32').getItem(1).alias('second'),
    );
  },
  FeatureHasher: ({ spark, ml }) => {
    const inputCols = ['name', 'age', 'pay', 'active', 'team'];
    const params = { inputCols, outputCol: 'out', categoricalCols: ['team'], numFeatures: 7 };
    return new ml.FeatureHasher(params).transform(people(spark)).select('out');
  },
  RobustScaler: async (api) => {
    const df = await prepared(api, NUMBERS);
    const params = { ...COLUMNS, lower: 0.1, withCentering: true };
    const model = await new api.ml.RobustScaler(params).fit(df);
    return [model.median, model.range, model.transform(df).select('out').limit(3)];
  },
  Matrices: ({ ml }) => [
    ml.Matrices.dense(2, 3, [1, 2, 3, 4, 5, 6]),
    ml.Matrices.sparse(3, 2, [0, 1, 3], [0, 1, 2], [9, 8, 6]),
  ],
};

export const failing = {
  'a matrix with too few values': ({ ml }) => ml.Matrices.dense(2, 2, [1, 2, 3]),
  'vector_to_array of an array': ({ spark, ml }) =>
    lists(spark).select(ml.vector_to_array('items')),
};
