// TPC-H's tables from their makers' generator, and its queries as Spark's tests word them.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { benchPython } from '../scripts/python.js';
import { once } from './data.js';

const SPARK_VERSION = '4.3.0';
const QUERY_COUNT = 22;

const run = (command, ...args) =>
  execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });

/** The path of each table's file, as `parquet` or `csv`. */
export function tpchTables(scale, format) {
  const folder = once(`tpch-${scale}-${format}`, (path) => {
    const generator = join(dirname(benchPython()), 'tpchgen-cli');
    run(generator, format, '-s', String(scale), '-o', path);
  });
  return readdirSync(folder).map((name) => join(folder, name));
}

/** The path of the jar that holds Spark's own SQL tests. */
export function sparkTestJar() {
  const name = `spark-sql_2.13-${SPARK_VERSION}-tests.jar`;
  return once(name, (path) => {
    const artifact = `org.apache.spark:spark-sql_2.13:${SPARK_VERSION}:jar:tests`;
    const folder = `${path}.maven`;
    try {
      run('mvn', '-q', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${folder}`);
    } catch (cause) {
      throw new Error(
        `Could not fetch ${artifact}. That needs Maven and Java. On Debian: apt-get install maven`,
        { cause },
      );
    }
    renameSync(join(folder, name), path);
    rmSync(folder, { recursive: true });
  });
}

/** Each query's text under its name, from `q1` to `q22`. */
export function tpchQueries() {
  const files = unzipSync(readFileSync(sparkTestJar()), {
    filter: ({ name }) => name.startsWith('tpch/'),
  });
  const names = Array.from({ length: QUERY_COUNT }, (_, index) => `q${index + 1}`);
  return Object.fromEntries(names.map((name) => [name, strFromU8(files[`tpch/${name}.sql`])]));
}
