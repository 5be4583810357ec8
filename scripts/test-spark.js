// Runs tests/parity against real Spark, MLflow and Airflow. `--short` is the part that CI runs.
import { spawnSync } from 'node:child_process';
import { opsPython, sparkPython } from './python.js';

const given = process.argv.slice(2);
const isShort = given.includes('--short');

const has = (command, flag) => spawnSync(command, [flag]).status === 0;
if (!has('java', '-version') || !(process.env.SPARK_PYTHON || has('python3', '--version'))) {
  console.error(
    'These tests need Python 3.11 and Java 17, or later ones, on the PATH. On Debian: apt-get install python3-venv default-jre-headless',
  );
  process.exit(1);
}

const env = {
  ...process.env,
  SPARK_PYTHON: sparkPython(),
  ...(isShort ? { PARITY_SHORT: '1' } : { OPS_PYTHON: opsPython() }),
};
const args = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.parity.config.js'];
const { status } = spawnSync(
  process.execPath,
  [...args, ...given.flatMap((arg) => (arg === '--short' ? ['random', 'jobs', 'pandas'] : arg))],
  { env, stdio: 'inherit' },
);
process.exit(status ?? 1);
