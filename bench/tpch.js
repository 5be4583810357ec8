// The parts that run the queries derived from TPC-H.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { sparkPython } from '../scripts/python.js';
import { inPage, timedInPage } from './in-page.js';
import { checkSameRows } from './rows.js';
import { isAlone, ROUNDS } from './settings.js';
import { summarize } from './timing.js';
import { tpchQueries, tpchTables } from './tpch-data.js';

/** With no number, there is an executor for each core. */
export function raceTpch(scale, executors) {
  const formats = isAlone ? ['parquet'] : ['parquet', 'csv'];
  const files = formats.flatMap((format) => tpchTables(scale, format));
  return timedInPage('raceTpch', files, tpchQueries(), ROUNDS, executors);
}

/** Its ratios have a name of their own, so that the report gives them their own mean. */
export async function* raceTpchOnOneExecutor(scale) {
  for await (const { work, peers, ...line } of raceTpch(scale, 1))
    yield {
      ...line,
      work: `${work}, on one executor`,
      peers: isAlone ? {} : { 'DuckDB (one thread each)': peers.DuckDB },
    };
}

/** A PySpark that stays up between queries. `mode` is `cached` or `stored`. */
function startPySpark(mode, files) {
  const child = spawn(sparkPython(), ['bench/tpch.py', mode, ...files]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  // A write fails only if PySpark has ended, which `ask` reports.
  child.stdin.on('error', (error) => (log += error.message));
  async function ask(text) {
    child.stdin.write(`${JSON.stringify(text)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`PySpark ended without an answer:\n${log}`);
    return JSON.parse(value);
  }
  return { ask, stop: () => child.stdin.end() };
}

export async function* raceTpchWithPySpark(scale) {
  if (isAlone) return yield* raceTpch(scale);
  const files = tpchTables(scale, 'parquet');
  const queries = tpchQueries();
  const pySpark = startPySpark('cached', files);
  try {
    // It answers once its tables are cached, and then leaves the cores to Percik.
    await pySpark.ask('SELECT 1');
    let runs = [];
    for await (const own of timedInPage('timeTpchRuns', files, queries, 1 + ROUNDS)) {
      const other = await pySpark.ask(queries[own.work]);
      checkSameRows(own.work, [own.rows, other.rows]);
      runs.push({ own, other });
      if (runs.length <= ROUNDS) continue;
      // The first run warms up, and is not counted.
      const timed = runs.slice(1);
      runs = [];
      yield {
        work: own.work,
        ...summarize(timed.map((run) => run.own.millis)),
        peers: { PySpark: summarize(timed.map((run) => run.other.millis)) },
      };
    }
  } finally {
    pySpark.stop();
  }
}

/** Each query once, from Percik's file system. PySpark checks the answers afterwards. */
export async function* runStoredTpch(scale, budget) {
  const files = tpchTables(scale, 'parquet');
  const queries = tpchQueries();
  const answered = [];
  for await (const line of inPage('timeStoredTpch', files, queries, budget)) {
    if (line.rows) answered.push(line);
    yield line;
  }
  if (!isAlone) await checkWithPySpark(files, queries, answered);
  yield {
    work: `All ${answered.length} queries at scale ${scale}`,
    millis: answered.reduce((sum, { millis }) => sum + millis, 0),
    peakBytes: Math.max(...answered.map(({ peakBytes }) => peakBytes)),
    note: `with a budget of ${budget}`,
  };
}

async function checkWithPySpark(files, queries, answered) {
  const pySpark = startPySpark('stored', files);
  try {
    for (const { work, rows } of answered) {
      const other = await pySpark.ask(queries[work]);
      checkSameRows(work, [rows, other.rows]);
    }
  } finally {
    pySpark.stop();
  }
}
