import { test } from 'vitest';
import { askSpark } from '../spark/regex/ask.js';
import { regexCases } from '../spark/regex/cases.js';
import { expectSparksAnswers } from '../spark/regex/compare.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

test("generated patterns give live Spark's answers", async () => {
  const cases = regexCases(4000);
  await expectSparksAnswers(spark, cases, askSpark(cases));
});
