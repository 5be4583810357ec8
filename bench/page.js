import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm';
import duckWorker from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import duckModule from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { functions as F, ml, Percik } from '../src/index.ts';
import { raceGradient } from './gradient.js';
import { scorePreset, timeClassicChain } from './reviews-page.js';
import { race } from './timing.js';

const FEATURES = [
  'Age',
  'Gender_Encoded',
  'Location_Encoded',
  'Num_Interactions',
  'Feedback_Score',
  'Products_Purchased',
  'Products_Viewed',
  'Time_Spent_on_Site',
  'Satisfaction_Score',
];

async function openDuck(file) {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(duckWorker));
  await database.instantiate(new URL(duckModule, location.href).href);
  await database.registerFileBuffer('customers.csv', new Uint8Array(await file.arrayBuffer()));
  const connection = await database.connect();
  return async (sql) => (await connection.query(sql)).toArray().map((row) => row.toArray());
}

window.runBenchmark = async (file, rows) => {
  const [spark, duck] = [await Percik.start(), await openDuck(file)];
  await spark.fs.put(file, '/customers.csv');
  const results = [];
  let table;

  const load = (source) => ({
    percik: async () => (table = await spark.read.csv(source)).count(),
    peer: () => duck(`CREATE OR REPLACE TABLE customers AS FROM read_csv('customers.csv')`),
  });
  results.push({
    work: 'CSV load, from a Blob',
    peerName: 'DuckDB-Wasm',
    ...(await race(load(file))),
  });
  results.push({
    work: 'CSV load, from IndexedDB',
    peerName: 'DuckDB-Wasm, from memory',
    ...(await race(load('/customers.csv'))),
  });

  const schema = table.schema;
  const spelledOut = {
    schema,
    header: true,
    sep: ',',
    quote: '"',
    escape: '"',
    encoding: 'utf-8',
    skipRows: 0,
    decimal: '.',
    nullValue: '',
  };
  const detection = {
    percik: load(file).percik,
    peer: async () => (await spark.read.csv(file, spelledOut)).count(),
  };
  results.push({
    work: 'CSV load, all detected',
    peerName: 'every option and a schema given',
    ...(await race(detection, 9)),
  });

  const groupBy = {
    async percik() {
      const groups = table
        .groupBy('Location', 'Age')
        .agg(
          F.count('*').alias('n'),
          F.avg('Time_Spent_on_Site').alias('t'),
          F.sum('Products_Viewed').alias('v'),
        );
      return (await groups.orderBy('Location', 'Age').collect()).map(({ n, t, v }) => [n, t, v]);
    },
    peer: () =>
      duck(`SELECT count(*), avg(Time_Spent_on_Site), sum(Products_Viewed)::DOUBLE FROM customers
            GROUP BY Location, Age ORDER BY Location NULLS FIRST, Age NULLS FIRST`),
  };
  results.push({
    work: 'Group by two keys',
    peerName: 'DuckDB-Wasm',
    ...(await race(groupBy, 11)),
  });

  const assembled = new ml.VectorAssembler({
    inputCols: FEATURES,
    outputCol: 'features',
  }).transform(table.fillna(0));
  const training = assembled
    .select('features', F.col('Retention_Status_Encoded').alias('label'))
    .cache();
  for (const estimator of [
    new ml.LogisticRegression(),
    new ml.DecisionTreeClassifier(),
    new ml.RandomForestClassifier(),
    new ml.KMeans({ k: 8, tol: 0 }),
  ]) {
    results.push({
      work: `Fit ${estimator.kind}`,
      ...(await race({ percik: () => estimator.fit(training).then(() => []) }, 3)),
    });
  }
  await spark.stop();

  results.push({
    work: 'Logistic gradient, 16 features, one thread',
    peerName: 'JavaScript',
    ...(await raceGradient(rows)),
  });
  return results;
};

Object.assign(window, { scorePreset, timeClassicChain });
