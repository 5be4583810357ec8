// Lints all the Python, checks its format, and checks the types of the source.
import { spawnSync } from 'node:child_process';
import { checksPython } from './python.js';

const CHECKS = [
  ['ruff', 'check'],
  ['ruff', 'format', '--check'],
  // Apart, since `pyspark` is Spark's own in the first and ours in the second.
  ['mypy', 'src'],
  ['mypy', '--config-file', 'python/mypy.ini'],
];

if (spawnSync('python3', ['-c', 'import ensurepip']).status !== 0) {
  console.error(
    'This check needs Python 3.11, or a later one, on the PATH. On Debian: apt-get install python3-venv',
  );
  process.exit(1);
}

const python = checksPython();
for (const check of CHECKS) {
  const { status } = spawnSync(python, ['-m', ...check], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
