import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** A Python that has PySpark: `SPARK_PYTHON`, or one in `.venv`, which is made on first use. */
export function sparkPython() {
  if (process.env.SPARK_PYTHON) return process.env.SPARK_PYTHON;
  const python = resolve(
    process.platform === 'win32' ? '.venv/Scripts/python.exe' : '.venv/bin/python',
  );
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', '.venv'], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '-q', '-r', 'tests/spark/requirements.txt'], {
    stdio: 'inherit',
  });
  return python;
}
