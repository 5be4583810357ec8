import { expect, test } from 'vitest';
import { bestFixedAnswer, score } from '../../src/jobs/score.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

/** `counts[label][prediction]` rows of each kind. */
function scoreOf(counts) {
  const rows = counts.flatMap((row, label) =>
    row.flatMap((count, prediction) => Array(count).fill({ label, prediction })),
  );
  return score('Model', spark.createDataFrame(rows), 2, {});
}

test('a coin does not beat a baseline whose answer is rare in the test rows', async () => {
  const coin = await scoreOf([
    [100, 100],
    [50, 50],
  ]);
  expect(coin.beatsBaseline).toBe(false);
  expect(bestFixedAnswer(coin, 1)).toEqual({ label: 0, accuracy: 2 / 3 });
  const good = await scoreOf([
    [180, 20],
    [20, 80],
  ]);
  expect(good.beatsBaseline).toBe(true);
});
