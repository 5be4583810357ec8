// Arguments that are easy to drop in silence.
const table = ({ spark }) =>
  spark.createDataFrame(
    [
      [1, 'b', [{ x: 1 }]],
      [1, 'a', null],
      [2, null, [{ x: 2 }]],
      [null, null, null],
    ],
    'n int, s string, items array<struct<x:int>>',
  );

export default {
  'directions as 0 and 1': {
    isOrdered: true,
    run: (api) => [
      table(api)
        .select('n', 's')
        .orderBy(['n', 's'], { ascending: [0, 1] }),
      table(api).select('n', 's').orderBy('n', 's', { ascending: 0 }),
    ],
  },
  'dropna with how and then options': (api) =>
    table(api)
      .select('n', 's')
      .dropna('all', { subset: ['s'] }),
  'printSchema to a level': (api) => [1, 2, 3].map((level) => table(api).printSchema(level)),
  'show with vertical in third place': (api) => table(api).select('n', 's').show(2, false, true),
};
