import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm';
import duckWorker from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import duckModule from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import * as aq from 'arquero';
import * as older from 'duckdb-wasm-with-parquet';
import olderWorker from 'duckdb-wasm-with-parquet/dist/duckdb-browser-eh.worker.js?url';
import olderModule from 'duckdb-wasm-with-parquet/dist/duckdb-eh.wasm?url';
import { Percik } from '../src/index.ts';
import { race } from './timing.js';

const { op } = aq;

async function openDuck(Database, worker, module, files) {
  const database = new Database(new VoidLogger(), new Worker(worker));
  await database.instantiate(new URL(module, location.href).href);
  for (const [name, file] of Object.entries(files))
    await database.registerFileBuffer(name, new Uint8Array(await file.arrayBuffer()));
  const connection = await database.connect();
  return async (sql) => (await connection.query(sql)).toArray().map((row) => row.toArray());
}

const valuesOf = (rows) => rows.map((row) => Object.values(row));

/** Each has one text for both SQL engines, and Arquero's verbs. A large result is summed, so that only the work is timed. */
const QUERIES = {
  Filter: [
    "SELECT count(*) AS n, sum(price) AS total FROM events WHERE quantity > 10 AND country = 'India' AND price < 200",
    (events) =>
      events
        .filter((d) => d.quantity > 10 && d.country === 'India' && d.price < 200)
        .rollup({ n: op.count(), total: op.sum('price') }),
  ],
  'Group by few keys': [
    'SELECT count(*) AS n, avg(price) AS mean, max(quantity) AS most FROM events GROUP BY country ORDER BY n',
    (events) =>
      events
        .groupby('country')
        .rollup({ n: op.count(), mean: op.mean('price'), most: op.max('quantity') })
        .orderby('n')
        .select('n', 'mean', 'most'),
  ],
  'Group by very many keys': [
    'SELECT count(*) AS keys, max(n) AS most, max(total) AS top FROM (SELECT count(*) AS n, sum(price) AS total FROM events GROUP BY user) t',
    (events) =>
      events
        .groupby('user')
        .rollup({ n: op.count(), total: op.sum('price') })
        .rollup({ keys: op.count(), most: op.max('n'), top: op.max('total') }),
  ],
  'Count distinct': [
    'SELECT count(DISTINCT user) AS users, count(DISTINCT product) AS products FROM events',
    (events) => events.rollup({ users: op.distinct('user'), products: op.distinct('product') }),
  ],
  Join: [
    'SELECT count(*) AS n, sum(price) AS total FROM events JOIN people USING (user) GROUP BY segment ORDER BY n',
    (events, people) =>
      events
        .select('user', 'price')
        .join(people, 'user')
        .groupby('segment')
        .rollup({ n: op.count(), total: op.sum('price') })
        .orderby('n')
        .select('n', 'total'),
  ],
  Window: [
    'SELECT max(place) AS most, sum(running) AS total FROM (SELECT row_number() OVER w AS place, sum(price) OVER w AS running FROM events ' +
      'WINDOW w AS (PARTITION BY user ORDER BY "at", id ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW)) t',
    (events) =>
      events
        .groupby('user')
        .orderby('at', 'id')
        .derive({ place: op.row_number(), running: aq.rolling(op.sum('price')) })
        .ungroup()
        .rollup({ most: op.max('place'), total: op.sum('running') }),
  ],
};

const SORT = 'SELECT id, country, price FROM events ORDER BY price DESC, id';
const PROBE = 'SELECT id FROM sorted LIMIT 3 OFFSET 654321';
const SCAN =
  'SELECT count(*) AS n, sum(price) AS total, max(user) AS last FROM $ WHERE quantity > 2 GROUP BY country ORDER BY n';

export async function* raceQueries([csv, peopleCsv, parquet], rounds, peers) {
  let started = performance.now();
  const spark = await Percik.start();
  const startUp = { work: 'Start-up', millis: performance.now() - started };
  const hasDuck = peers.includes('DuckDB');
  started = performance.now();
  const duck =
    hasDuck &&
    (await openDuck(AsyncDuckDB, duckWorker, duckModule, {
      'events.csv': csv,
      'people.csv': peopleCsv,
    }));
  yield {
    ...startUp,
    note: `DuckDB, with its files read in: ${(performance.now() - started).toFixed(0)} ms`,
  };

  const sql = async (text) =>
    valuesOf(await (await spark.sql(text.replaceAll('"', '`'))).collect());
  const among = (work, all) =>
    race(
      work,
      Object.fromEntries(
        Object.entries(all).filter(([name]) => name === 'Percik' || peers.includes(name)),
      ),
      rounds,
    );
  const read = async (file) =>
    aq.fromCSV(await file.text(), { parse: { at: (text) => Date.parse(text) } });
  let [table, events] = [];
  yield among('CSV load', {
    async Percik() {
      table?.unpersist();
      table = (await spark.read.csv(csv)).cache();
      return table.count();
    },
    DuckDB: () => duck("CREATE OR REPLACE TABLE events AS FROM read_csv('events.csv')"),
    Arquero: async () => (events = await read(csv)).numRows(),
  });
  table.createOrReplaceTempView('events');
  (await spark.read.csv(peopleCsv)).cache().createOrReplaceTempView('people');
  if (hasDuck) await duck("CREATE TABLE people AS FROM read_csv('people.csv')");
  const people = events && (await read(peopleCsv));

  for (const [work, [text, verbs]] of Object.entries(QUERIES))
    yield among(work, {
      Percik: () => sql(text),
      DuckDB: () => duck(text),
      Arquero: () => valuesOf(verbs(events, people).objects()),
    });

  yield among('Sort', {
    async Percik() {
      const sorted = (await spark.sql(SORT)).cache();
      await sorted.count();
      sorted.createOrReplaceTempView('sorted');
      return () => sql(PROBE).finally(() => sorted.unpersist());
    },
    async DuckDB() {
      await duck(`CREATE TABLE sorted AS ${SORT}`);
      return () => duck(PROBE).finally(() => duck('DROP TABLE sorted'));
    },
    Arquero() {
      const sorted = events
        .select('id', 'country', 'price')
        .orderby(aq.desc('price'), 'id')
        .reify();
      return () => sorted.slice(654321, 654324).array('id');
    },
  });

  // The current build fetches its Parquet reader from the network. This is the last that holds one.
  const olderDuck =
    hasDuck &&
    (await openDuck(older.AsyncDuckDB, olderWorker, olderModule, { 'events.parquet': parquet }));
  peers = peers.filter((name) => name !== 'Arquero');
  yield among('Parquet scan', {
    async Percik() {
      (await spark.read.parquet(parquet)).createOrReplaceTempView('stored');
      return sql(SCAN.replace('$', 'stored'));
    },
    DuckDB: () => olderDuck(SCAN.replace('$', "'events.parquet'")),
  });
  yield race('A trivial job', { Percik: () => spark.range(10).count() }, 21);
}
