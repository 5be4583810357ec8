// As text, since Spark has two kinds of timestamp and Percik has one.
const asText = (columns) => columns.map((column, i) => column.cast('string').alias(`c${i}`));

const parts = (spark) =>
  spark.createDataFrame(
    [
      [2024, 2, 29, 23, 59, 30],
      [2023, 2, 29, 1, 2, 3],
      [1969, 12, 31, 0, 0, 0],
      [null, 1, 1, 0, 0, 0],
    ],
    'y int, mo int, d int, h int, mi int, s int',
  );

const FIELDS = ['y', 'mo', 'd', 'h', 'mi', 's'];

export const ordered = {
  'timestamps from their parts': ({ spark, F }) =>
    parts(spark).select(
      asText([
        F.make_timestamp_ltz(...FIELDS),
        F.make_timestamp_ntz(...FIELDS),
        F.try_make_timestamp_ltz(...FIELDS, F.lit('Asia/Jakarta')),
        F.try_make_timestamp_ntz(...FIELDS),
        F.try_make_interval('y', 'mo', 'd'),
      ]),
    ),
  'units of a timestamp': ({ spark, F }) => {
    const time = F.make_timestamp(...FIELDS);
    return parts(spark).select(
      asText([
        F.datepart(F.lit('doy'), time),
        F.timestamp_add('HOUR', 'mo', time),
        F.timestamp_diff('MONTH', time, F.lit('2025-01-31').cast('timestamp')),
        F.localtimestamp().cast('timestamp').gt(time),
      ]),
    );
  },
};
