import { expect, test } from 'vitest';
import { definitionOf } from '../../../src/engine/expressions/definitions.ts';
import * as lacking from '../../../src/engine/functions/lacking/names.ts';
import { functions as F } from '../../../src/index.ts';
import { membersOf } from '../../../src/notebook/members.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();

const refusal = (name) =>
  expect.objectContaining({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringContaining(`Percik does not have the function ${name}. `),
  });

test('no name in the list of what Percik lacks is defined, in SQL or in F', () => {
  for (const name of Object.keys(lacking)) {
    expect(() => definitionOf(name), name).toThrow(refusal(name));
    expect(F[name], name).toThrow(refusal(name));
  }
});

test.each([
  ["SELECT XPath('<a/>', 'a')", 'xpath'],
  ['SELECT count_min_sketch(1, seed => 1)', 'count_min_sketch'],
  ['SELECT hll_sketch_agg(id) FROM range(3) GROUP BY id', 'hll_sketch_agg'],
])('%s is refused by name', async (sql, name) => {
  await expect(spark.sql(sql)).rejects.toEqual(refusal(name));
});

test('so is a function in F.expr', () => {
  expect(() => spark.range(1).select(F.expr("parse_json('1')"))).toThrow(refusal('parse_json'));
});

test('what Percik lacks is not offered', () => {
  expect(membersOf(F)).toContain('upper');
  expect(membersOf(F)).not.toContain('xpath');
  expect(spark.catalog.listFunctions().map(({ name }) => name)).not.toContain('xpath');
});

test('a name that Spark lacks too gets a suggestion, or else a short pointer', () => {
  expect(() => definitionOf('uper')).toThrow('There is no function "uper". Did you mean "upper"?');
  expect(() => definitionOf('qqqqqq')).toThrow(
    /^There is no function "qqqqqq"\. spark\.catalog\.listFunctions\(\) lists them all\.$/,
  );
});
