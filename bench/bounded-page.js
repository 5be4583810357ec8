import { Percik } from '../src/index.ts';
import { checkAgreement } from './timing.js';

const JOIN_ROWS = 16_000;
const KEYS = 5;
const WINDOW_ROWS = 50_000;
const BUDGET = '512m';

const side = (name) => `(SELECT id % ${KEYS} AS k, id AS ${name} FROM range(${JOIN_ROWS}))`;

/** Each would fill the tab if its rows were all held at once. The expected answers are worked out by hand. */
const QUERIES = {
  'Join 16,000 rows with 16,000 on five keys, and sum': [
    `SELECT sum(a + b) FROM ${side('a')} JOIN ${side('b')} USING (k)`,
    (JOIN_ROWS / KEYS) * JOIN_ROWS * (JOIN_ROWS - 1),
  ],
  'size(collect_set(…) OVER …) of 50,000 rows': [
    `SELECT sum(n) FROM (SELECT size(collect_set(id) OVER (PARTITION BY id < 0)) AS n FROM range(${WINDOW_ROWS}))`,
    WINDOW_ROWS ** 2,
  ],
};

export async function* timeBoundedWork() {
  const spark = await Percik.start();
  spark.conf.set('percik.memory.budget', BUDGET);
  for (const [work, [text, expected]] of Object.entries(QUERIES)) {
    const start = performance.now();
    const [row] = await (await spark.sql(text)).collect();
    const millis = performance.now() - start;
    checkAgreement(work, [Object.values(row), expected]);
    yield { work, millis, note: `with a budget of ${BUDGET}` };
  }
}
