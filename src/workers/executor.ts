import { PercikError } from '../common/errors.ts';
import { columnOf } from '../engine/columns/build.ts';
import type { Batch } from '../engine/columns/column.ts';
import { concatBatches } from '../engine/columns/concat.ts';
import { unpack } from '../engine/columns/pack.ts';
import type { Packed } from '../engine/columns/pack.ts';
import { copyOut, Scratch, scratchCheck, withScratch } from '../engine/columns/scratch.ts';
import { exportRows, rowRange } from '../engine/columns/take.ts';
import type { Memo } from '../engine/compute/memo.ts';
import { loadedExtras, withExtras } from '../engine/runtime/extras/extras.ts';
import { bytesIn, rowsIn } from '../engine/runtime/measure.ts';
import { runStep, steps } from '../engine/runtime/step.ts';
import type { Addition } from '../engine/runtime/step.ts';
import { readFile } from '../engine/runtime/file-handle.ts';
import type { ReplicaSource } from '../storage/block-reader.ts';
import { NO_METRICS } from './events.ts';
import type { ExecutorInfo, TaskMetrics } from './events.ts';
import { Link, moved, serve } from './link.ts';
import { extraLoader } from './load-extra.ts';
import type { ExtraSource } from './load-extra.ts';
import { PartitionStore } from './partition-store.ts';
import type { Use } from './partition-store.ts';
import type { Bucket, Recipe } from './recipe.ts';

export interface Order extends Pick<Use, 'stageId' | 'budget'> {
  readonly wantsValue: boolean;
}

export interface TaskResult {
  readonly value: unknown;
  /** The partitions that the executor now holds for it, with their sizes. */
  readonly kept: ReadonlyMap<string, number>;
  readonly metrics: TaskMetrics;
  readonly millis: number;
  readonly additions: readonly Addition[];
  readonly sizes: Pick<ExecutorInfo, 'memoryBytes' | 'spilledBytes' | 'pythonBytes'>;
}

interface TaskState {
  readonly use: Use;
  readonly made: Map<string, unknown>;
  readonly metrics: { -readonly [Name in keyof TaskMetrics]: number };
  readonly additions: Addition[];
  /** Each hands a memo back. */
  readonly returns: (() => void)[];
}

/** What an executor asks of the driver. */
export interface DriverServices {
  replica: ReplicaSource;
  extra: ExtraSource;
  pythonPort(): Promise<MessagePort>;
  /** Says that it is in a user's Python code, which may rightly take any time, or has left it. */
  inPython(isInPython: boolean): void;
}

/** What executors ask of each other. */
interface Peer {
  partition(key: string): unknown;
  pieces(keys: readonly string[], bucket: Bucket): Promise<Packed | unknown[]>;
}

/** About how long the tasks of one message should take together. */
export const BUNDLE_MILLIS = 10;

export function executorLost(id: string): PercikError {
  return new PercikError('EXECUTOR_LOST', `${id} was lost. Run the job again.`);
}

function isFresh(recipe: Recipe): boolean {
  return recipe.kind === 'map' && steps.get(recipe.step).fresh;
}

export class Executor {
  #id = '';
  #services!: Link<DriverServices>;
  readonly #store = new PartitionStore();
  /** Large arguments of steps, which come once for all of a stage's tasks. */
  readonly #shared = new Map<string, unknown>();
  readonly #peers = new Map<string, { link: Link<Peer>; port: MessagePort }>();

  start(id: string, services: MessagePort): void {
    this.#id = id;
    this.#services = new Link(services);
  }

  /** Opens both ways of a direct line to another executor. */
  connect(peerId: string, ports: { asking: MessagePort; answering: MessagePort }): void {
    this.#peers.set(peerId, { link: new Link(ports.asking), port: ports.answering });
    const pieces: Peer['pieces'] = async (keys, bucket) => {
      const found = await this.#pieces(keys, bucket);
      if (bucket.form !== 'whole') return bucket.form === 'packed' ? moved(found) : found;
      return (found as Batch[]).map((batch) => exportRows(batch, rowRange(0, batch.length)));
    };
    serve<Peer>({ partition: (key) => this.#own(key), pieces }, ports.answering);
  }

  disconnect(peerId: string): void {
    this.#peers.get(peerId)?.link.break(executorLost(peerId));
    this.#peers.get(peerId)?.port.close();
    this.#peers.delete(peerId);
  }

  ping(): void {}

  share(key: string, value: unknown): void {
    scratchCheck?.kept(`The argument ${key}`, value);
    this.#shared.set(key, value);
  }

  /**
   * Runs the first task, and then its followers until time is up, so that messages are soon heard again.
   * A follower that fails is left out too. It will be sent again, and then report its failure.
   */
  async run([first, ...followers]: readonly Recipe[], order: Order): Promise<TaskResult[]> {
    const deadline = performance.now() + 2 * BUNDLE_MILLIS;
    const results = [await this.#runTask(first, order)];
    for (const recipe of followers) {
      if (performance.now() > deadline) break;
      const result = await this.#runTask(recipe, order).catch(() => undefined);
      if (!result) break;
      results.push(result);
    }
    return [first, ...followers].slice(0, results.length).every(isFresh) ? moved(results) : results;
  }

  async #runTask(recipe: Recipe, { wantsValue, ...order }: Order): Promise<TaskResult> {
    const start = performance.now();
    const scratch = new Scratch();
    const task: TaskState = {
      use: { ...order, scratch, spilledBytes: 0 },
      made: new Map(),
      metrics: { ...NO_METRICS },
      additions: [],
      returns: [],
    };
    const { use, made, metrics } = task;
    try {
      const value = await this.#compute(recipe, task);
      const kept = new Map<string, number>();
      for (const [key, partition] of made) {
        const bytes = bytesIn(partition);
        await this.#store.keep(key, partition, bytes, use);
        kept.set(key, bytes);
        metrics.keptBytes += bytes;
      }
      metrics.spilledBytes = use.spilledBytes;
      const result = {
        value: !wantsValue ? undefined : scratch.isUsed ? copyOut(value) : value,
        kept,
        metrics,
        additions: task.additions,
        millis: performance.now() - start,
        sizes: this.#sizes(),
      };
      scratchCheck?.sent(
        `The result of ${recipe.kind === 'map' ? recipe.step : 'a task'}`,
        result.value,
        isFresh(recipe),
      );
      return result;
    } finally {
      for (const handBack of task.returns) handBack();
      scratch.close();
    }
  }

  drop(keys: readonly string[]): TaskResult['sizes'] {
    for (const key of keys) if (!this.#shared.delete(key)) this.#store.drop(key);
    return this.#sizes();
  }

  #sizes(): TaskResult['sizes'] {
    const { memoryBytes, spilledBytes } = this.#store.sizes();
    const pythonBytes = loadedExtras().python?.heapBytes() ?? 0;
    return { memoryBytes: memoryBytes + pythonBytes, spilledBytes, pythonBytes };
  }

  /** Rows count as coming in where they first appear, on each branch of a recipe. */
  async #compute(recipe: Recipe, task: TaskState): Promise<unknown> {
    const { metrics } = task;
    const before = metrics.rowsIn;
    const value = await this.#make(recipe, task);
    const rows = rowsIn(value);
    if (rows !== undefined) metrics.rowsOut = rows;
    if (rows !== undefined && metrics.rowsIn === before) metrics.rowsIn += rows;
    return value;
  }

  async #make(recipe: Recipe, task: TaskState): Promise<unknown> {
    const { made, metrics, use } = task;
    switch (recipe.kind) {
      case 'value':
        return recipe.value;
      case 'shared':
        if (!this.#shared.has(recipe.key)) throw executorLost(this.#id);
        return this.#shared.get(recipe.key);
      case 'map': {
        const replicas: ReplicaSource = (...request) => this.#services.call('replica', ...request);
        const args = await this.#make(recipe.args, task);
        const extra = extraLoader((name) => this.#services.call('extra', name), {
          connect: () => this.#services.call('pythonPort'),
          onBusy: (isBusy) => this.#services.send('inPython', isBusy),
        });
        const step = await withExtras(extra, () => steps.get(recipe.step));
        return runStep(step, await this.#compute(recipe.input, task), args, {
          partition: recipe.partition,
          dataset: recipe.dataset,
          scratch: use.scratch,
          extra,
          accumulate: (addition) => void task.additions.push(addition),
          async read(...range) {
            const bytes = await readFile(replicas, ...range);
            metrics.readBytes += bytes.length;
            return bytes;
          },
        });
      }
      case 'merge': {
        const values: unknown[] = [];
        for (const input of recipe.inputs) values.push(await this.#compute(input, task));
        return values;
      }
      case 'keep':
        if (!made.has(recipe.key)) made.set(recipe.key, await this.#compute(recipe.input, task));
        return made.get(recipe.key);
      case 'memo': {
        // A memo may hold on to its input, so that is made apart from the task's scratch memory.
        const apart = {
          ...task,
          made: new Map<string, unknown>(),
          use: { ...use, scratch: undefined },
        };
        const make = async (): Promise<Memo> => {
          const memo = (await this.#compute(recipe.input, apart)) as Memo;
          for (const [key, value] of apart.made) made.set(key, value);
          return memo;
        };
        const [memo, handBack] = await this.#store.borrow(recipe.key, make, use);
        task.returns.push(handBack);
        return memo;
      }
      case 'held':
        return recipe.holder === this.#id
          ? this.#own(recipe.key, use)
          : this.#peer(recipe.holder).call('partition', recipe.key);
      case 'shuffle': {
        const whole = await this.#gather(recipe, use);
        metrics.shuffleBytes += bytesIn(whole);
        return whole;
      }
    }
  }

  /** One request to each holder. The pieces are then joined in partition order. */
  async #gather(
    { dataset, holders, bucket }: Extract<Recipe, { kind: 'shuffle' }>,
    use: Use,
  ): Promise<unknown> {
    const pieces: unknown[] = [];
    let types: Packed['types'] = [];
    const fetchFrom = async ([holder, partitions]: (typeof holders)[number]): Promise<void> => {
      const keys = Array.from(partitions, (partition) => `${dataset}.${partition}`);
      const isOwn = holder === this.#id;
      let found = await (isOwn
        ? this.#pieces(keys, bucket, use)
        : this.#peer(holder).call('pieces', keys, bucket));
      // Users' functions get a copy, as they would from another executor, and may change it.
      if (isOwn && bucket.form === 'dealt') found = structuredClone(found);
      if (!Array.isArray(found)) [types, found] = [found.types, unpack(found)];
      found.forEach((piece, i) => (pieces[partitions[i]] = piece));
    };
    // Others are asked first, so that they work while this one does.
    await Promise.all(
      holders
        .toSorted(([a], [b]) => Number(a === this.#id) - Number(b === this.#id))
        .map(fetchFrom),
    );
    if (bucket.form === 'dealt') return pieces;
    const batches = pieces.filter(Boolean) as Batch[];
    return batches.length > 0
      ? withScratch(use.scratch, () => concatBatches(batches))
      : { length: 0, columns: types.map((type) => columnOf(type, [])) };
  }

  async #pieces(
    keys: readonly string[],
    { form, index }: Bucket,
    use?: Use,
  ): Promise<Packed | unknown[]> {
    if (!keys.every((key) => this.#store.has(key))) throw executorLost(this.#id);
    if (form === 'packed') return this.#store.runs(keys, index, use);
    if (form === 'dealt') return Promise.all(keys.map((key) => this.#store.pile(key, index, use)));
    return Promise.all(keys.map((key) => this.#own(key, use)));
  }

  #own(key: string, use?: Use): Promise<unknown> {
    if (!this.#store.has(key)) throw executorLost(this.#id);
    return this.#store.get(key, use);
  }

  #peer(id: string): Link<Peer> {
    const peer = this.#peers.get(id);
    if (!peer) throw executorLost(id);
    return peer.link;
  }
}

export function serveExecutor(port: MessagePort): void {
  serve(new Executor(), port);
}
