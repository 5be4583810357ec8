import { QUERIES, TABLES } from './mixed-queries.js';
import { holdInMemory, raceTexts, startDuck, startPercik } from './sql-race-page.js';

/** Invoice numbers turn to text late in their file, and its dates have the month first. */
const DUCK_OPTIONS = `escape = '"', sample_size = -1, timestampformat = '%m/%d/%Y %H:%M'`;

export async function* raceMixed(files, rounds, hasDuck) {
  const spark = await startPercik();
  const duck = hasDuck ? await startDuck(files) : undefined;
  for (const [table, { file, columns }] of Object.entries(TABLES)) {
    const rows = await spark.read.csv(files.find(({ name }) => name === file));
    rows.createOrReplaceTempView('detected');
    await holdInMemory(table, await spark.sql(`SELECT ${columns} FROM detected`));
    await duck?.query(
      `CREATE TABLE ${table} AS SELECT ${columns} FROM read_csv('${file}', ${DUCK_OPTIONS})`,
    );
  }
  yield* raceTexts(spark, duck, QUERIES, rounds);
}
