import { checkFlag, checkWhole, invalidArgument } from '../../../common/arguments.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import { refuseSurplusArguments } from '../../../common/surplus-arguments.ts';
import { PythonRandom } from '../../compute/random/python-random.ts';
import { checkFraction, splitEdges } from '../../logical/verbs/rows.ts';
import type { Moments } from '../../physical/rdd/operations/summaries.ts';
import { describeJs } from '../../types/values/from-js.ts';
import type { RDD } from '../rdd.ts';
import { seedOf } from '../seed.ts';
import type { SeedOption } from '../seed.ts';
import { emptyRdd, RddActions } from './actions.ts';
import { Call } from './call.ts';
import { StatCounter } from './stat-counter.ts';

/** The chance that one sample comes out smaller than `takeSample` wants. */
const SHORTFALL_CHANCE = 0.00005;

/** The fraction that all but surely draws `wanted` items of `total`. */
function safeFraction(wanted: number, total: number, withReplacement: boolean): number {
  const fraction = wanted / total;
  if (withReplacement) return fraction + (wanted < 12 ? 9 : 5) * Math.sqrt(fraction / total);
  const margin = -Math.log(SHORTFALL_CHANCE) / total;
  return Math.min(1, fraction + margin + Math.sqrt(margin * margin + 2 * margin * fraction));
}

function checkEdges(edges: readonly number[]): void {
  const rises = (edge: number, i: number): boolean =>
    typeof edge === 'number' && (i === 0 || edge > edges[i - 1]);
  if (!Array.isArray(edges) || edges.length < 2 || !edges.every(rises))
    throw invalidArgument(
      `histogram cannot use the buckets ${describeJs(edges)}. Give their number, or at least two rising edges, such as [0, 10, 20].`,
    );
}

/** The part of an RDD that measures numbers, and draws samples. */
export class RddStatistics<T> extends RddActions<T> {
  static {
    refuseSurplusArguments(this, { counts: { countApprox: 3, countApproxDistinct: 2 } });
  }

  async sum(options?: JobOptions): Promise<number> {
    const work = new Call('sum').work('sum');
    return (await this.summarize(work, work, options))[0] as number;
  }

  async stats(options?: JobOptions): Promise<StatCounter> {
    const call = new Call('stats');
    const [found] = await this.summarize(call.work('moments'), call.work('mergeMoments'), options);
    return new StatCounter(found as Moments);
  }

  async mean(options?: JobOptions): Promise<number> {
    return (await this.stats(options)).mean();
  }

  async variance(options?: JobOptions): Promise<number> {
    return (await this.stats(options)).variance();
  }

  async sampleVariance(options?: JobOptions): Promise<number> {
    return (await this.stats(options)).sampleVariance();
  }

  async stdev(options?: JobOptions): Promise<number> {
    return (await this.stats(options)).stdev();
  }

  async sampleStdev(options?: JobOptions): Promise<number> {
    return (await this.stats(options)).sampleStdev();
  }

  /** `buckets` is a number of even ones, or their edges. A bucket holds its lower edge, and the last its upper one too. */
  async histogram(
    buckets: number | readonly number[],
    options?: JobOptions,
  ): Promise<[edges: number[], counts: number[]]> {
    const call = new Call('histogram');
    const numbers = this.mapped<number>(call, call.work('comparable'));
    if (typeof buckets !== 'number') checkEdges(buckets);
    const edges =
      typeof buckets === 'number' ? await numbers.#evenEdges(buckets, options) : [...buckets];
    const each = call.work('countInBuckets', [], edges);
    const all = call.work('addBuckets', [], edges.length - 1);
    return [edges, (await numbers.summarize(each, all, options)) as number[]];
  }

  /** The exact count. As in PySpark, it waits for that whatever the timeout. */
  countApprox(timeout: number, confidence?: number, options?: JobOptions): Promise<number>;
  countApprox(...[, , options]: [number, number?, JobOptions?]): Promise<number> {
    return this.count(options);
  }

  /** The exact number of different items, which meets any `relativeSD`. */
  countApproxDistinct(relativeSD?: number, options?: JobOptions): Promise<number>;
  countApproxDistinct(...[, options]: [number?, JobOptions?]): Promise<number> {
    const call = new Call('countApproxDistinct');
    const work = call.work('distinct');
    return this.shuffled(call, { before: work, deal: call.work('dealByItem'), work }).count(
      options,
    );
  }

  /** Each item is drawn with the chance `fraction`, or with replacement that many times on average. */
  sample(withReplacement: boolean, fraction: number, seed?: SeedOption): RDD<T> {
    checkFraction(fraction, checkFlag('withReplacement', withReplacement));
    const call = new Call('sample');
    const draw = { withReplacement, fraction, seed: seedOf('sample', seed) };
    return this.mapped(call, call.work('sample', [], draw));
  }

  /** Just `num` items, in random order. */
  async takeSample(
    withReplacement: boolean,
    num: number,
    seed?: SeedOption,
    options?: JobOptions,
  ): Promise<T[]> {
    checkFlag('withReplacement', withReplacement);
    const total = checkWhole('takeSample(num)', num, 0) === 0 ? 0 : await this.count(options);
    if (total === 0) return [];
    const first = seedOf('takeSample', seed);
    const random = new PythonRandom(first);
    const takesAll = !withReplacement && num >= total;
    const call = new Call('takeSample');
    const fraction = safeFraction(num, total, withReplacement);
    const draw = (seed: bigint): Promise<T[]> =>
      this.mapped<T>(call, call.work('sample', [], { withReplacement, fraction, seed })).collect(
        options,
      );
    let items = await (takesAll ? this.collect(options) : draw(first));
    while (!takesAll && items.length < num) items = await draw(random.below(2n ** 63n));
    random.shuffle(items);
    return items.slice(0, num);
  }

  randomSplit(weights: readonly number[], seed?: SeedOption): RDD<T>[] {
    const shared = seedOf('randomSplit', seed);
    const edges = splitEdges(weights);
    const call = new Call('randomSplit');
    return weights.map((_, i) =>
      this.mapped(
        call,
        call.work('split', [], { seed: shared, low: edges[i], high: edges[i + 1] }),
      ),
    );
  }

  async #evenEdges(buckets: number, options?: JobOptions): Promise<number[]> {
    checkWhole('The number of buckets', buckets, 1);
    const stats = await this.stats(options);
    if (stats.count() === 0) throw emptyRdd('histogram');
    const least = stats.min();
    const most = stats.max();
    if (least === most || buckets === 1) return [least, most];
    const width = (most - least) / buckets;
    if (!Number.isFinite(width))
      throw invalidArgument('Even buckets cannot reach an infinite number. Give their edges.');
    return [...Array.from({ length: buckets }, (_, i) => i * width + least), most];
  }
}
