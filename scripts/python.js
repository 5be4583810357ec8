import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** The Python of a virtual environment, which is made on first use. */
function pythonIn(folder, requirements, ...pipOptions) {
  const python = resolve(
    folder,
    process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python',
  );
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', folder], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '-q', ...pipOptions, '-r', requirements], {
    stdio: 'inherit',
  });
  return python;
}

export function sparkPython() {
  return process.env.SPARK_PYTHON ?? pythonIn('.venv/spark', 'tests/spark/requirements.txt');
}

/** MLflow and Airflow live apart, since they hold some of the same packages to other versions. */
export function opsPython() {
  return process.env.OPS_PYTHON ?? pythonIn('.venv/ops', 'tests/parity/requirements.txt');
}

/** For the generator of TPC-H's tables. */
export function benchPython() {
  return pythonIn('.venv/bench', 'bench/requirements.txt');
}

/** Ruff and mypy, and the packages that the source imports, for their types alone. */
export function checksPython() {
  return pythonIn('.venv/checks', 'scripts/check-requirements.txt', '--no-deps', '--no-compile');
}
