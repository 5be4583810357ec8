import { execFileSync } from 'node:child_process';
import { sparkPython } from '../../../scripts/python.js';
import { CALLS } from './cases.js';

/** Live Spark's rows for each case, or null where it is an error. */
export function askSpark(cases) {
  const output = execFileSync(sparkPython(), ['tests/spark/regex/ask.py', ...CALLS], {
    input: JSON.stringify(cases),
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output);
}
