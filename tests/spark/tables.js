// Small tables that are heavy on nulls, ties, extremes and Unicode.

export const numbers = (spark) =>
  spark.createDataFrame(
    [
      [1, 7, 10n, 1.005, 0.5, '12.35'],
      [2, -7, -3n, -2.5, -1.5, '-0.05'],
      [3, null, null, null, null, null],
      [4, 0, 0n, 0, -0, '0'],
      [5, 2147483647, 9223372036854775807n, NaN, 3.25, '9999.99'],
      [6, -2147483648, -9007199254740993n, Infinity, NaN, '-250.50'],
      [7, 7, 10n, -0, 0.1, '12.35'],
      [8, 25, 4294967296n, 12345678.9, 1e10, '0.15'],
    ],
    'id int, i int, l bigint, d double, f float, m decimal(6,2)',
  );

export const people = (spark) =>
  spark.createDataFrame(
    [
      [1, 'Ayu', 'Bandung', 31, 5200.5, true, '2020-02-29', 10],
      [2, 'Björn', 'Malmö', 45, 6100, false, '2019-12-31', 20],
      [3, 'ayu', 'Bandung', null, 5200.5, null, null, 10],
      [4, null, null, 28, null, true, '2021-01-31', null],
      [5, '李雷', '北京', 31, 4300.25, true, '2020-02-29', 20],
      [6, '😀 Zoë', 'Malmö', 62, 6100, false, '1969-07-20', 40],
      [7, '', 'Bandung', 19, 0, true, '2024-12-30', 10],
      [8, 'Ｚed', null, 45, null, null, '2023-03-15', null],
    ],
    'id int, name string, city string, age int, pay double, active boolean, joined date, team int',
  );

export const teams = (spark) =>
  spark.createDataFrame(
    [
      [10, 'Data', 'Bandung'],
      [20, 'Sales', 'Malmö'],
      [20, 'Support', '北京'],
      [30, 'Legal', null],
      [null, 'Unassigned', null],
    ],
    'team int, title string, city string',
  );

export const nobody = (spark) =>
  spark.createDataFrame([], 'id int, name string, pay double, team int');

export const texts = (spark) =>
  spark.createDataFrame(
    [
      '12',
      ' 7 ',
      '-3.9',
      '1e3',
      '5d',
      'NaN',
      '-inf',
      'abc',
      '',
      null,
      'true',
      'N',
      '2147483648',
      '2020-02-29',
      '2021-02-29',
      '2020-2-9 8:05:01.25',
      '2020-01-01T10:00:00+07:00',
      '.5',
      '+4',
    ].map((text, id) => [id, text]),
    'id int, s string',
  );

export const phrases = (spark) =>
  spark.createDataFrame(
    [
      'Hello big World',
      '  padded  ',
      '',
      null,
      'straße ÉCOLE',
      '😀a😀b',
      'a,b,,c,',
      'x=1; y=22',
      '100%_done\\',
      'line\nbreak',
    ].map((text, id) => [id, text]),
    'id int, s string',
  );

export const moments = (spark) =>
  spark.createDataFrame(
    [
      [1, '2020-02-29', '2020-02-29 23:59:59.250'],
      [2, '2021-01-31', '2021-01-03 00:00:00'],
      [3, '1969-12-31', '1969-12-31 12:30:05'],
      [4, null, null],
      [5, '2024-12-30', '2024-07-04 09:05:00'],
    ],
    'id int, d date, t timestamp',
  );

export const lists = (spark) =>
  spark.createDataFrame(
    [
      [1, [3, 1, 2, 3], ['b', 'a'], { x: 1, y: 'one' }],
      [2, [], [''], { x: null, y: 'two' }],
      [3, null, null, null],
      [4, [null, 5], ['é', null, 'Z'], { x: 1, y: 'one' }],
    ],
    'id int, ns array<int>, ws array<string>, p struct<x:int,y:string>',
  );

export const CUSTOMERS = 'synthetic_customers.csv';
export const REVIEWS = 'synthetic_reviews.csv';
export const RATINGS = 'synthetic_ratings.csv';
export const INVOICES = 'synthetic_invoices.csv';

/** Cuts the samples into several partitions. */
export const SMALL_SPLITS = { 'spark.sql.files.maxPartitionBytes': 30_000 };
export const ANSI = { 'spark.sql.ansi.enabled': true };

export const NUMBERS = [
  'Age',
  'Num_Interactions',
  'Feedback_Score',
  'Products_Purchased',
  'Time_Spent_on_Site',
  'Satisfaction_Score',
];

/** Six numbers and two categories, with a binary `label`, a three-class `place` and a weight. */
export async function prepared(
  { F, ml, sample },
  inputCols = [...NUMBERS, 'gender_index', 'place'],
) {
  const df = (await sample(CUSTOMERS))
    .dropna()
    .withColumn('weight', F.col('Customer_ID').mod(3).plus(0.5))
    .withColumn('kind', F.col('Products_Viewed').mod(9));
  const indexer = new ml.StringIndexer({
    inputCols: ['Gender', 'Location', 'Retention_Status', 'Feedback_Score', 'kind'],
    outputCols: ['gender_index', 'place', 'label', 'feedback', 'kind_index'],
  });
  const model = await new ml.Pipeline({
    stages: [indexer, new ml.VectorAssembler({ inputCols, outputCol: 'features' })],
  }).fit(df);
  return model.transform(df);
}
