import { test } from 'vitest';
import { askSpark } from '../spark/regex/ask.js';
import { regexCases } from '../spark/regex/cases.js';
import { expectSparksAnswers } from '../spark/regex/compare.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

/** Whether Java's search stops inside a surrogate pair depends on how it compiles a letter. */
const AROUND_PAIRS = ['a?', 'ab|', '(?:a)b|', 'ab?|', '1?'].map((letters) => ({
  pattern: `(?iU)(?:${letters})\\B`,
  texts: ['B😀á'],
  replacement: '<$0>',
}));

test("generated patterns give live Spark's answers", async () => {
  const cases = [...regexCases(4000), ...AROUND_PAIRS];
  await expectSparksAnswers(spark, cases, askSpark(cases));
});
