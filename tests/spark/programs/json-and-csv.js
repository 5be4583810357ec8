const texts = (spark, ...lines) =>
  spark.createDataFrame(
    lines.map((line) => [line]),
    'text string',
  );

const orders = (spark) =>
  texts(
    spark,
    '{"id": 1, "items": [{"sku": "tea", "cost": 1.50}, {"sku": "é\\n"}], "on": "2024-02-29"}',
    `{'id': "2", "items": [{"sku": 7, "cost": "x"}], "on": null} and more`,
    '{"items": {"sku": "lone"}, "id": 3e0, "id": 4}',
    '{"id": 5, "items": [',
    '[{"id": 6}, [1, [2]]]',
    '',
    null,
  );

const lines = (spark) =>
  texts(spark, '1,"a,b",2.5', ' 2,"say \\"hi\\"",NaN', '3,"x" y', 'x,,1,extra', '', null);

const sql =
  (text) =>
  ({ spark }) =>
    spark.sql(text);

const ORDER = 'id int, items array<struct<sku:string,cost:decimal(4,2)>>, on date';

export const ordered = {
  from_json: ({ spark, F }) =>
    orders(spark).select(
      F.from_json('text', ORDER).alias('order'),
      F.from_json('text', 'id int, _corrupt_record string').alias('kept'),
      F.from_json('text', 'array<struct<id:long>>').alias('list'),
      F.from_json('text', 'map<string,string>').getItem('items').alias('items'),
    ),
  'from_json with options': ({ spark, F }) =>
    texts(spark, '{on: "01/02/2024", n: 007 /* agent */}').select(
      F.from_json('text', 'on date, n int', {
        dateFormat: 'dd/MM/yyyy',
        allowUnquotedFieldNames: true,
        allowNumericLeadingZeros: true,
        allowComments: true,
      }),
    ),
  get_json_object: ({ spark, F }) =>
    orders(spark).select(
      ['$', '$.id', "$['on']", '$.items[0].cost', '$.items[*].sku', '$[*][*]', '$[1][*]', 'id'].map(
        (path) => F.get_json_object('text', path),
      ),
    ),
  'json_tuple, keys and lengths': ({ spark, F }) =>
    orders(spark).select(
      F.json_tuple('text', 'id', 'items', 'absent'),
      F.json_object_keys('text'),
      F.json_array_length('text'),
    ),
  to_json: ({ spark, F }) =>
    orders(spark)
      .select(F.from_json('text', ORDER).alias('order'))
      .select(
        F.to_json('order').alias('plain'),
        F.to_json('order', { pretty: true, ignoreNullFields: false }).alias('pretty'),
        F.to_json('order', { dateFormat: 'd MMM yyyy' }).alias('dated'),
      ),
  'to_json of each type': sql(`
    SELECT to_json(struct(1e10, double('nan'), 0.0000001, X'61', TIMESTAMP '2024-01-02 03:04:05.678901',
      map(1, NULL), map(struct(1, 'a'), true))) AS json`),
  schema_of_json: sql(`
    SELECT schema_of_json('{"b": [1, 2.5], "a b": null, "c": [{"y": 1}, {"x": "s"}], "d": {}}') AS a,
      schema_of_json('[0.25, 10]', map('prefersDecimal', 'true')) AS b,
      from_json('{"n": 1}', schema_of_json('{"n": 0}')) AS c`),
  from_csv: ({ spark, F }) =>
    lines(spark).select(
      F.from_csv('text', 'id int, name string, size float, _corrupt_record string').alias('a'),
      F.from_csv('text', 'id int, name string', {
        ignoreLeadingWhiteSpace: true,
        nullValue: '3',
      }).alias('b'),
    ),
  to_csv: ({ spark, F }) =>
    lines(spark).select(
      F.to_csv(F.struct('text', F.array(F.lit(1), F.lit(null)))).alias('a'),
      F.to_csv(F.struct('text', F.lit(0.5)), { sep: ';', nullValue: 'NA' }).alias('b'),
    ),
  schema_of_csv: sql(
    `SELECT schema_of_csv('1,4000000000,1.5,TRUE,2024-01-02,2024-01-02 03:04:05,,x') AS s`,
  ),
};

export const failing = {
  'FAILFAST in JSON': ({ spark, F }) =>
    orders(spark).select(F.from_json('text', ORDER, { mode: 'FAILFAST' })),
  'FAILFAST in CSV': ({ spark, F }) =>
    lines(spark).select(F.from_csv('text', 'id int', { mode: 'FAILFAST' })),
  'a schema that varies': ({ spark, F }) =>
    orders(spark).select(F.from_json('text', F.col('text'))),
  'keys that are not text': sql(`SELECT from_json('{}', 'map<int,int>')`),
  'to_json of a number': sql('SELECT to_json(1)'),
  'an array in CSV': sql(`SELECT from_csv('1', 'a array<int>')`),
};
