import { PercikError } from '../common/errors.ts';
import type { Batch } from '../engine/columns/column.ts';
import { concatBatches } from '../engine/columns/concat.ts';
import { exportRows, takeBatch } from '../engine/columns/take.ts';
import { bytesIn, rowsIn } from '../engine/execution/measure.ts';
import { runStep, steps } from '../engine/execution/step.ts';
import { readFile } from '../engine/formats/source.ts';
import type { Buckets } from '../engine/operators/group-rows.ts';
import { partitionRows } from '../engine/operators/partition-rows.ts';
import type { ReplicaSource } from '../storage/block-reader.ts';
import { NO_METRICS } from './events.ts';
import type { TaskMetrics } from './events.ts';
import { Link, moved, serve } from './link.ts';
import { extraLoader } from './load-extra.ts';
import type { ExtraSource } from './load-extra.ts';
import type { Bucket, Held, Recipe } from './recipe.ts';

export interface TaskResult {
  readonly value: unknown;
  /** The partitions that the executor now holds for it, with their sizes. */
  readonly kept: ReadonlyMap<string, number>;
  readonly metrics: TaskMetrics;
}

interface TaskState {
  readonly made: Map<string, unknown>;
  readonly metrics: { -readonly [Name in keyof TaskMetrics]: number };
}

/** What an executor asks of the driver. */
export interface DriverServices {
  replica: ReplicaSource;
  extra: ExtraSource;
}

/** What executors ask of each other. */
interface Peer {
  partition(key: string): unknown;
  buckets(keys: readonly string[], bucket: Bucket): unknown[];
}

export function executorLost(id: string): PercikError {
  return new PercikError('EXECUTOR_LOST', `${id} was lost. Run the job again.`);
}

function release(value: unknown): void {
  (value as { release?(): void } | null)?.release?.();
}

export class Executor {
  #id = '';
  #services!: Link<DriverServices>;
  readonly #held = new Map<string, unknown>();
  /** How each held batch divides in its latest shuffle. */
  readonly #divisions = new WeakMap<Batch, Buckets & { shuffleId: number }>();
  readonly #peers = new Map<string, { link: Link<Peer>; port: MessagePort }>();

  start(id: string, services: MessagePort): void {
    this.#id = id;
    this.#services = new Link(services);
  }

  /** Opens both ways of a direct line to another executor. */
  connect(peerId: string, ports: { asking: MessagePort; answering: MessagePort }): void {
    this.#peers.set(peerId, { link: new Link(ports.asking), port: ports.answering });
    serve<Peer>(
      {
        partition: (key) => this.#own(key),
        buckets: (keys, bucket) => {
          const pieces = keys.map((key) => this.#bucket(key, bucket, exportRows));
          return bucket.partitioner === 'dealt' ? pieces : moved(pieces);
        },
      },
      ports.answering,
    );
  }

  disconnect(peerId: string): void {
    this.#peers.get(peerId)?.link.break(executorLost(peerId));
    this.#peers.get(peerId)?.port.close();
    this.#peers.delete(peerId);
  }

  ping(): void {}

  share(key: string, value: unknown): void {
    this.#held.set(key, value);
  }

  async run(recipe: Recipe, wantsValue: boolean): Promise<TaskResult> {
    const { made, metrics }: TaskState = { made: new Map(), metrics: { ...NO_METRICS } };
    try {
      const value = await this.#compute(recipe, { made, metrics });
      const kept = new Map<string, number>();
      for (const [key, partition] of made) {
        const bytes = bytesIn(partition);
        kept.set(key, bytes);
        metrics.keptBytes += bytes;
        if (this.#held.has(key)) release(partition);
        else this.#held.set(key, partition);
      }
      const result = { value: wantsValue ? value : undefined, kept, metrics };
      return recipe.kind === 'map' && steps.get(recipe.step).fresh ? moved(result) : result;
    } catch (error) {
      made.forEach(release);
      throw error;
    }
  }

  drop(keys: readonly string[]): void {
    for (const key of keys) {
      release(this.#held.get(key));
      this.#held.delete(key);
    }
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
    const { made, metrics } = task;
    switch (recipe.kind) {
      case 'value':
        return recipe.value;
      case 'shared':
        return this.#own(recipe.key);
      case 'map': {
        const replicas: ReplicaSource = (...request) => this.#services.call('replica', ...request);
        return runStep(
          steps.get(recipe.step),
          await this.#compute(recipe.input, task),
          recipe.args,
          {
            partition: recipe.partition,
            extra: extraLoader((name) => this.#services.call('extra', name)),
            async read(...range) {
              const bytes = await readFile(replicas, ...range);
              metrics.readBytes += bytes.length;
              return bytes;
            },
          },
        );
      }
      case 'merge': {
        const values: unknown[] = [];
        for (const input of recipe.inputs) values.push(await this.#compute(input, task));
        return values;
      }
      case 'keep':
        if (!made.has(recipe.key)) made.set(recipe.key, await this.#compute(recipe.input, task));
        return made.get(recipe.key);
      case 'held':
        return recipe.holder === this.#id
          ? this.#own(recipe.key)
          : this.#peer(recipe.holder).call('partition', recipe.key);
      case 'shuffle': {
        const pieces = await this.#gather(recipe.sources, recipe.bucket);
        const whole =
          recipe.bucket.partitioner === 'dealt' ? pieces : concatBatches(pieces as Batch[]);
        metrics.shuffleBytes += bytesIn(whole);
        return whole;
      }
    }
  }

  /** One request to each holder. The pieces come in partition order. */
  async #gather(sources: readonly Held[], bucket: Bucket): Promise<unknown[]> {
    const pieces = new Map<string, unknown>();
    const fetchFrom = async (holder: string): Promise<void> => {
      const keys = sources.filter((source) => source.holder === holder).map(({ key }) => key);
      const own = (key: string): unknown => {
        const piece = this.#bucket(key, bucket, takeBatch);
        // Users' functions get a copy, as they would from another executor, and may change it.
        return bucket.partitioner === 'dealt' ? structuredClone(piece) : piece;
      };
      const found =
        holder === this.#id
          ? keys.map(own)
          : await this.#peer(holder).call('buckets', keys, bucket);
      keys.forEach((key, i) => pieces.set(key, found[i]));
    };
    const others = new Set(
      sources.map(({ holder }) => holder).filter((holder) => holder !== this.#id),
    );
    await Promise.all([...others, this.#id].map(fetchFrom));
    return sources.map(({ key }) => pieces.get(key));
  }

  #bucket(key: string, { shuffleId, partitioner, index }: Bucket, copy: typeof takeBatch): unknown {
    if (partitioner === 'dealt') return (this.#own(key) as unknown[])[index];
    const batch = this.#own(key) as Batch;
    let division = this.#divisions.get(batch);
    if (division?.shuffleId !== shuffleId) {
      this.#divisions.set(batch, (division = { shuffleId, ...partitionRows(batch, partitioner) }));
    }
    return copy(
      batch,
      division.rows.subarray(division.offsets[index], division.offsets[index + 1]),
    );
  }

  #own(key: string): unknown {
    if (!this.#held.has(key)) throw executorLost(this.#id);
    return this.#held.get(key);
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
