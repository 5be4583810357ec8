import { functions as F } from '../../index.ts';
import type { Percik } from '../../index.ts';
import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';

const SALES = 2_400_000;
const SHOPS = 30_000;
/** A sale's amount is the sum of its number's remainders by these, so that few shops tie. */
const DIVISORS = { large: 991, small: 97 };
const BEST = 5;

export interface ShopTotal {
  readonly shop: number;
  readonly total: number;
}

export interface Outcome {
  readonly answer: readonly ShopTotal[];
  readonly expected: readonly ShopTotal[];
  readonly isRight: boolean;
  readonly lostExecutors: number;
}

/** The same question, answered with no cluster. */
function bestByLoop(): ShopTotal[] {
  const totals = Array.from({ length: SHOPS }, (_, shop) => ({ shop, total: 0 }));
  for (let sale = 0; sale < SALES; sale++)
    totals[sale % SHOPS].total += (sale % DIVISORS.large) + (sale % DIVISORS.small);
  return totals.sort((a, b) => b.total - a.total || a.shop - b.shop).slice(0, BEST);
}

/** A job to kill executors under. It outlives its page. */
export class Demonstration {
  readonly task = new Task();
  outcome = $state.raw<Outcome>();

  async run(spark: Percik): Promise<void> {
    const sale = F.col('id');
    const amount = sale.mod(DIVISORS.large).plus(sale.mod(DIVISORS.small));
    const best = spark
      .range(0, SALES, 1, 8)
      .select(sale.mod(SHOPS).alias('shop'), amount.alias('amount'))
      .groupBy('shop')
      .agg(F.sum('amount').alias('total'))
      .filter('total > 0')
      .orderBy(F.desc('total'), 'shop');
    this.outcome = undefined;
    let lostExecutors = 0;
    const stopCounting = spark.cluster.on('executorLost', () => lostExecutors++);
    const rows = await this.task.run('Summing 2.4 million sales by shop', (options) =>
      askingBeforeUnload(() => best.take(BEST, options)),
    );
    stopCounting();
    if (!rows) return;
    const answer = rows.map(({ shop, total }) => ({ shop: Number(shop), total: Number(total) }));
    const expected = bestByLoop();
    const isRight = JSON.stringify(answer) === JSON.stringify(expected);
    this.outcome = { answer, expected, isRight, lostExecutors };
  }
}
