import { expect, test } from 'vitest';
import * as lacking from '../../src/engine/functions/lacking/names.ts';
import { isRefusal } from '../../src/engine/functions/lacking/refusal.ts';
import { functions as F } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { lackingNamesSource } from './lacking-names.ts';
import { run } from './real-spark.ts';

const spark = await useCluster();

const defined = new Set(
  spark.catalog.listFunctions().flatMap(({ name, aliases }) => [name, ...aliases]),
);
const skipped = Object.keys(lacking).filter((name) => !defined.has(name));

const { inSql, inPython } = JSON.parse(
  await run(process.env.SPARK_PYTHON, ['tests/parity/function_examples.py'], {
    input: JSON.stringify(skipped),
  }),
);

const isInApi = (name) => name in F && !isRefusal(F[name]);

/** With no arguments a call may fail in many ways, but only two mean that the name is unknown. */
async function isInSql({ name, group }) {
  const call = `${/^\w+$/.test(name) ? name : `\`${name}\``}()`;
  const sql = group === 'table_funcs' ? `SELECT * FROM ${call}` : `SELECT ${call}`;
  const problem = await spark.sql(sql).then(() => '', String);
  return !/(There is no|does not have the) (table )?function/.test(problem);
}

const named = inSql.filter(({ name }) => /^\w+$/.test(name));
const known = await Promise.all(named.map(isInSql));
const missing = named.filter((_, i) => !known[i]);

test("the list of what Percik lacks is the rest of Spark's functions", async () => {
  const onlyInPython = inPython
    .filter((name) => !isInApi(name) && !named.some((each) => each.name === name))
    .map((name) => ({ name, group: '' }));
  await expect(lackingNamesSource([...missing, ...onlyInPython])).toMatchFileSnapshot(
    '../../src/engine/functions/lacking/names.ts',
  );
});

test('what SQL has is in F too, if PySpark has it', () => {
  const inBoth = named.filter(({ name }, i) => known[i] && inPython.includes(name));
  expect(inBoth.map(({ name }) => name).filter((name) => !isInApi(name))).toEqual([]);
});

/** These depend on the moment, the build, the partition or a tie, though Spark does not call them random. */
const VARYING =
  /\b(now|curdate|current_(date|timestamp)|localtimestamp|version)\b|unix_timestamp\(\)|mode\(\w+, false\)/i;

/** The last digit of a function such as `atanh` depends on the maths library. */
const rounded = (text) =>
  text?.replace(/\d+\.\d{13,}(E-?\d+)?/g, (number) =>
    String(Number(Number(number).toPrecision(14))),
  ) ?? null;

function comparable({ types: written, rows }, { sql, isRandom }) {
  // Percik has one kind of timestamp, which is the same as both of Spark's in UTC.
  const types = written.map((type) => type.replaceAll('timestamp_ntz', 'timestamp'));
  if (isRandom || VARYING.test(sql)) return { types };
  return { types, rows: rows.map((row) => JSON.stringify(row.map(rounded))).sort() };
}

async function answer(sql) {
  const result = await spark.sql(sql);
  const names = result.columns.map((_, i) => `c${i}`);
  const table = result.toDF(...names);
  const types = table.dtypes.map(([, type]) => type);
  const texts = names.map(
    (name, i) => `${types[i] === 'binary' ? 'hex' : 'string'}(${name}) ${name}`,
  );
  const rows = await table.selectExpr(...texts).collect();
  return { types, rows: rows.map((row) => names.map((name) => row[name])) };
}

test("Spark's examples of the functions that Percik has give Spark's answers", async () => {
  const examples = inSql.filter((each) => !missing.includes(each)).flatMap((each) => each.examples);
  const needingMore = [];
  const disagreeing = [];
  for (const example of examples) {
    const { sql } = example;
    const expected = example.fails ? 'an error' : JSON.stringify(comparable(example, example));
    try {
      const actual = JSON.stringify(comparable(await answer(sql), example));
      if (actual !== expected) disagreeing.push(`${sql} gives ${actual}, not ${expected}`);
    } catch (error) {
      if (error.code === 'UNSUPPORTED_FEATURE') needingMore.push(`${sql}: ${error.message}`);
      else if (!example.fails || error.code === 'INTERNAL')
        disagreeing.push(`${sql}: ${error.message}`);
    }
  }
  const agreeing = examples.length - needingMore.length - disagreeing.length;
  console.log(
    `${agreeing} of ${examples.length} examples agree, and ${needingMore.length} need what Percik lacks:\n${needingMore.join('\n')}`,
  );
  expect(disagreeing).toEqual([]);
  expect(agreeing).toBeGreaterThan(0.9 * examples.length);
});
