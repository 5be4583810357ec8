import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect } from 'vitest';
import { expectClose, rowsOf } from '../support/expect.ts';
import { comparable, plain } from '../spark/plain.ts';

/** The part that CI runs. */
export const isShort = Boolean(process.env.PARITY_SHORT);
const PYTHON = process.env.SPARK_PYTHON;

const home = mkdtempSync(join(tmpdir(), 'percik-parity-'));
afterAll(() => process.env.PARITY_KEEP || rmSync(home, { recursive: true }));

const settings = join(home, 'conf');
mkdirSync(settings);
writeFileSync(
  join(settings, 'spark-defaults.conf'),
  `spark.master local[2]
spark.driver.host 127.0.0.1
spark.driver.bindAddress 127.0.0.1
spark.driver.memory 2g
spark.ui.enabled false
spark.log.level ERROR
`,
);

/** Spark listens on loopback only. */
export const ENVIRONMENT = {
  ...process.env,
  PATH: dirname(PYTHON) + delimiter + process.env.PATH,
  PYSPARK_PYTHON: PYTHON,
  SPARK_CONF_DIR: settings,
  SPARK_LOCAL_IP: '127.0.0.1',
};

export const newFolder = () => mkdtempSync(join(home, 'job-'));

/** Gives what it printed. */
export async function run(command, args, { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(command, args, { cwd, env: { ...ENVIRONMENT, ...env } });
  child.stdin.end(input);
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const [code, output, errors] = await Promise.all([ended, text(child.stdout), text(child.stderr)]);
  if (code !== 0)
    throw new Error(`${command} failed:\n${output.slice(-3000)}\n${errors.slice(-3000)}`);
  return output;
}

export async function written(files, folder = newFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), Buffer.from(await new Blob([content]).arrayBuffer()));
  }
  return folder;
}

export function runTogether(folders) {
  return run(PYTHON, ['tests/parity/together.py'], { input: folders.join('\n') });
}

export function outputOf(spark, folder, name) {
  if (existsSync(join(folder, 'error.txt')))
    throw new Error(`${readFileSync(join(folder, 'error.txt'))}\n${folder}/job.py`);
  const parts = readdirSync(join(folder, 'output', name)).filter((file) =>
    file.startsWith('part-'),
  );
  return spark.read.parquet(
    parts.sort().map((file) => new Blob([readFileSync(join(folder, 'output', name, file))])),
  );
}

const nonZeros = ({ indices, values }) =>
  [...values].flatMap((value, i) => (value ? [indices?.[i] ?? i, value] : []));

/** Parquet has no bare nulls and no names that repeat, so those are not compared. */
export async function contentOf(table) {
  const rows = await rowsOf(table);
  return {
    // As they are read from Spark's Parquet.
    schema: table.schema.map(({ type }) =>
      type.replaceAll('void', 'string').replace(/\b(byte|short)\b(?!:)/g, 'integer'),
    ),
    rows: await plain(
      rows.map((row) => row.map((cell) => (cell?.size > 1000 ? nonZeros(cell) : cell))),
    ),
  };
}

export async function expectSameRows(
  theirs,
  ours,
  { isOrdered = false, tolerance = undefined } = {},
) {
  const [actual, expected] = [await contentOf(theirs), ours.rows ? ours : await contentOf(ours)];
  expect(actual.schema).toEqual(expected.schema);
  expectClose(comparable(actual, isOrdered), comparable(expected, isOrdered), tolerance);
}
