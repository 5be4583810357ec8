import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();

test.each([
  ["to_timestamp('10:00 IST', 'HH:mm z')", 'IST'],
  ["format_number(1, '##0.#E0')", '##0.#E0'],
  ["format_string('%tY', 1L)", '%t'],
  ["sentences('a', 'th')", 'Thai'],
])('%s, which Spark answers, is refused by name', async (sql, name) => {
  const run = async () => (await spark.sql(`SELECT ${sql}`)).collect();
  await expect(run()).rejects.toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringContaining(name),
  });
});
