import { expect } from 'vitest';
import { rowsOf } from '../../support/expect.ts';
import { CALLS } from './cases.js';

/** Each case gives Spark's rows or its refusal, unless Percik names a part that it lacks. */
export async function expectSparksAnswers(spark, cases, answers) {
  const differences = [];
  let lacking = 0;
  for (const [i, { pattern, texts, replacement }] of cases.entries()) {
    const table = spark.createDataFrame(texts.map((text) => ({ text, pattern, replacement })));
    const ours = await rowsOf(table.selectExpr(...CALLS)).catch((error) => error.code);
    if (ours === 'UNSUPPORTED_FEATURE') lacking++;
    else if (JSON.stringify(ours) !== JSON.stringify(answers[i] ?? 'INVALID_ARGUMENT'))
      differences.push({ ...cases[i], ours, theirs: answers[i] });
  }
  expect(differences).toEqual([]);
  expect(lacking).toBeLessThan(cases.length * 0.07);
}
