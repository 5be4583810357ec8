import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { sparkPython } from '../../../scripts/python.js';

/** Percik's defaults, and loopback only. */
const SETTINGS = [
  'spark.driver.host=127.0.0.1',
  'spark.driver.bindAddress=127.0.0.1',
  'spark.ui.enabled=false',
  'spark.ui.showConsoleProgress=false',
  'spark.sql.ansi.enabled=false',
  'spark.sql.files.maxPartitionBytes=4194304',
  'spark.sql.session.timeZone=UTC',
];

/** Runs a script with real PySpark as `local[2]`, and gives what it printed. */
export function runPySpark(python, args, cwd) {
  const settings = SETTINGS.map((setting) => `--conf ${setting}`).join(' ');
  const env = {
    ...process.env,
    MPLBACKEND: 'agg',
    PYSPARK_PYTHON: python,
    PYSPARK_SUBMIT_ARGS: `--master local[2] --driver-memory 2g ${settings} pyspark-shell`,
    PYTHONHASHSEED: '0',
    SPARK_LOCAL_IP: '127.0.0.1',
    TZ: 'UTC',
  };
  return execFileSync(python, args, {
    cwd,
    env,
    stdio: 'pipe',
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
}

/** What each program prints on real Spark. */
export function outputsOnSpark(programs) {
  const folder = mkdtempSync(join(tmpdir(), 'percik-'));
  try {
    const args = ['tests/python/support/on_spark.py', ...programs].map((path) => resolve(path));
    return JSON.parse(runPySpark(sparkPython(), args, folder).trimEnd().split('\n').at(-1));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
