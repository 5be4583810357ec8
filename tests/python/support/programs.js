import { readdirSync, readFileSync } from 'node:fs';

/** The Python files of a folder in tests/python. */
export function programsIn(folder) {
  return readdirSync(`tests/python/${folder}`)
    .filter((name) => name.endsWith('.py'))
    .map((name) => `tests/python/${folder}/${name}`);
}

export const outputPathOf = (program) => program.replace(/\.py$/, '.out');

/** What real Spark printed for a program. */
export const recordedOutput = (program) => readFileSync(outputPathOf(program), 'utf8');
