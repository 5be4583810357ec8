import { Percik } from '../src/index.ts';
import { askPercik } from './rows.js';
import { holdInMemory, raceTexts, startDuck, startPercik, tableNameOf } from './sql-race-page.js';

async function startWithTables(parquetFiles, executors) {
  const spark = await startPercik(executors);
  for (const file of parquetFiles)
    await holdInMemory(tableNameOf(file), await spark.read.parquet(file));
  return spark;
}

/** DuckDB would fetch its Parquet reader from the network, so it reads CSV, with the same types. */
async function duckWithTables(csvFiles, spark) {
  const duck = await startDuck(csvFiles);
  for (const file of csvFiles) {
    const table = tableNameOf(file);
    const { schema } = await spark.sql(`SELECT * FROM ${table}`);
    const columns = schema.map(({ name, type }) => `${name}: '${type}'`);
    await duck.query(
      `CREATE TABLE ${table} AS FROM read_csv('${file.name}', header = true, columns = {${columns}})`,
    );
  }
  return duck;
}

/** DuckDB takes part if the tables are given as CSV too. */
export async function* raceTpch(files, queries, rounds, executors) {
  const parquetFiles = files.filter(({ name }) => name.endsWith('.parquet'));
  const csvFiles = files.filter(({ name }) => name.endsWith('.csv'));
  const spark = await startWithTables(parquetFiles, executors);
  const duck = csvFiles.length > 0 ? await duckWithTables(csvFiles, spark) : undefined;
  yield* raceTexts(spark, duck, queries, rounds);
}

async function timeQuery(spark, work, text) {
  const start = performance.now();
  const read = await askPercik(spark, text);
  const millis = performance.now() - start;
  return { work, millis, rows: read() };
}

/** Yields after each run of each query, so that a peer outside the browser can take its turn. */
export async function* timeTpchRuns(files, queries, runs) {
  const spark = await startWithTables(files);
  for (const [work, text] of Object.entries(queries))
    for (let run = 0; run < runs; run++) yield timeQuery(spark, work, text);
}

export async function* timeStoredTpch(files, queries, budget) {
  const spark = await Percik.start();
  spark.conf.set('percik.memory.budget', budget);
  const start = performance.now();
  for (const file of files) {
    const path = `/tpch/${file.name}`;
    await spark.fs.put(file, path);
    (await spark.read.parquet(path)).createOrReplaceTempView(tableNameOf(file));
  }
  yield { work: 'Store the tables', millis: performance.now() - start };

  let spilled = 0;
  spark.cluster.on('taskEnd', ({ metrics }) => (spilled += metrics.spilledBytes));
  for (const [work, text] of Object.entries(queries)) {
    spilled = 0;
    const line = await timeQuery(spark, work, text);
    yield { ...line, note: `spilled ${(spilled / 1e9).toFixed(1)} GB` };
  }
}
