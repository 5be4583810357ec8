// Races SQL texts between Percik and DuckDB-Wasm, on tables that both hold in memory.
import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from '@duckdb/duckdb-wasm';
import duckWorker from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import duckModule from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { Percik } from '../src/index.ts';
import { askDuck, askPercik, checkSameRows } from './rows.js';
import { race } from './timing.js';

/** Enough to hold TPC-H's tables at scale 1, as DuckDB does. */
const BUDGET = '2g';

export const tableNameOf = (file) => file.name.split('.')[0];

/** With no number, there is an executor for each core. */
export async function startPercik(executors) {
  const spark = await Percik.start({ executors });
  spark.conf.set('percik.memory.budget', BUDGET);
  return spark;
}

export async function holdInMemory(name, rows) {
  const table = rows.cache();
  await table.count();
  table.createOrReplaceTempView(name);
}

/** A connection that can read the files by their names. */
export async function startDuck(files) {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(duckWorker));
  await database.instantiate(new URL(duckModule, location.href).href);
  await database.open({ query: { castDecimalToDouble: true, castBigIntToDouble: true } });
  for (const file of files)
    await database.registerFileHandle(file.name, file, DuckDBDataProtocol.BROWSER_FILEREADER, true);
  const connection = await database.connect();
  await connection.query('SET autoinstall_known_extensions = false');
  await connection.query('SET autoload_known_extensions = false');
  return connection;
}

/** With no `duck`, Percik runs alone. */
export async function* raceTexts(spark, duck, queries, rounds) {
  for (const [work, text] of Object.entries(queries)) {
    const contestants = { Percik: () => askPercik(spark, text) };
    if (duck) contestants.DuckDB = () => askDuck(duck, text);
    const { answer, ...line } = await race(work, contestants, rounds, checkSameRows);
    yield { ...line, note: `rows: ${answer.length}` };
  }
}
