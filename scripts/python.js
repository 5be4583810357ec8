import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readLockFile } from './packages/folder.js';

/** The Python of a virtual environment, which is made on first use. */
function environmentIn(folder) {
  const python = resolve(
    folder,
    process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python',
  );
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', folder], { stdio: 'inherit' });
  return python;
}

function pythonIn(folder, requirements, ...pipOptions) {
  const python = environmentIn(folder);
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

/** The path of NumPy's wheel for Pyodide, which is fetched once. Nothing where pip cannot get it. */
export function numpyWheel() {
  const { abi_version: abi, python: version } = readLockFile().info;
  const folder = resolve('.venv/wheels', abi);
  if (!existsSync(folder)) {
    const target = ['--platform', `pyemscripten_${abi}_wasm32`, '--python-version', version];
    const download = ['download', '-q', '--only-binary', ':all:', '--pre', '--dest', folder];
    try {
      execFileSync(environmentIn('.venv/pip'), ['-m', 'pip', ...download, ...target, 'numpy']);
    } catch {
      rmSync(folder, { recursive: true, force: true });
      return undefined;
    }
  }
  return readdirSync(folder).map((name) => join(folder, name))[0];
}
