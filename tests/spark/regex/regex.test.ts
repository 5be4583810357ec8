import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { JavaRegex } from '../../../src/engine/compute/java-regex/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { regexCases } from './cases.js';
import { expectSparksAnswers } from './compare.ts';

const spark = await useCluster();

test("generated patterns give Spark's recorded answers", async () => {
  const answers = JSON.parse(readFileSync('tests/spark/fixtures/regex-cases.json', 'utf8'));
  await expectSparksAnswers(spark, regexCases(answers.length), answers);
}, 60_000);

test.each([
  ['\\X', '\\X'],
  ['\\b{g}', '\\b{g}'],
  ['\\N{DIGIT ONE}', '\\N{…}'],
  ['(?c)a', '(?c)'],
  ['\\p{InThai}', '\\p{InThai}'],
  ['[a&&]', '&&'],
  ['(?<=a*b*)c', 'look-behind'],
  ['('.repeat(300), 'nested'],
])('what is lacking is named (%#)', (pattern, name) => {
  expect(() => new JavaRegex(pattern)).toThrow(
    expect.objectContaining({
      code: 'UNSUPPORTED_FEATURE',
      message: expect.stringContaining(name),
    }),
  );
});

test('a possessive repeat takes a long text, and a group repeated too often is explained', () => {
  const text = 'a'.repeat(200_000);
  expect(new JavaRegex('a++').replace(text, 'b')).toBe('b');
  expect(() => new JavaRegex('(?:(a)|b)+').test(text)).toThrow('repeats a group too often');
});
