// The TPC-DS queries, as Spark's own tests word them. They and their tables' columns are read from Spark's jar.
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { sparkTestJar } from '../../bench/tpch-data.js';
import { useCluster } from '../support/cluster.ts';

const SCHEMA_CLASS = 'org/apache/spark/sql/TPCDSSchema.class';
const QUERY = /^tpcds\/q\w+\.sql$/;

function jarFiles() {
  try {
    const filter = ({ name }) => name === SCHEMA_CLASS || QUERY.test(name);
    return unzipSync(readFileSync(sparkTestJar()), { filter });
  } catch (error) {
    console.warn(`TPC-DS is skipped. ${error.message}`);
    return {};
  }
}

/** Among the constants of the class, a table's name is the last plain word before its columns. */
function tablesIn(bytes) {
  const text = Buffer.from(bytes).toString('latin1');
  const constants = text.matchAll(/\p{Cc}{3}([a-z_]{4,})\p{Cc}|((?:\s*\|`\w+` [A-Z].*)+)/gu);
  const tables = new Map();
  let name;
  for (const [, word, columns] of constants) {
    if (word) name = word;
    else tables.set(name, columns.replaceAll('|', '').replace(/(VAR)?CHAR\(\d+\)/g, 'STRING'));
  }
  return tables;
}

const files = jarFiles();
const queries = Object.keys(files).filter((name) => QUERY.test(name));
const spark = await useCluster();

describe.skipIf(queries.length === 0)('TPC-DS', () => {
  beforeAll(() => {
    for (const [name, columns] of tablesIn(files[SCHEMA_CLASS]))
      spark.createDataFrame([], columns).createOrReplaceTempView(name);
  });

  test('has 103 queries', () => {
    expect(queries).toHaveLength(103);
  });

  test.each(queries)('%s plans, and runs on empty tables', async (name) => {
    const result = await spark.sql(strFromU8(files[name]));
    // Only an aggregate with no GROUP BY makes a row of none.
    expect((await result.collect()).length).toBeLessThanOrEqual(1);
  });
});
