import { PercikError } from '../common/errors.ts';
import type { Batch } from '../engine/columns/column.ts';
import { concatBatches } from '../engine/columns/concat.ts';
import { exportRows, takeBatch } from '../engine/columns/take.ts';
import { runStep, steps } from '../engine/execution/step.ts';
import { readFile } from '../engine/formats/source.ts';
import type { Buckets } from '../engine/operators/group-rows.ts';
import { partitionRows } from '../engine/operators/partition-rows.ts';
import type { ReplicaSource } from '../storage/block-reader.ts';
import { Link, moved, serve } from './link.ts';
import { extraLoader } from './load-extra.ts';
import type { ExtraSource } from './load-extra.ts';
import type { Bucket, Held, Recipe } from './recipe.ts';

export interface TaskResult {
  readonly value: unknown;
  /** The partitions that the executor now holds for it. */
  readonly kept: readonly string[];
}

/** What an executor asks of the driver. */
export interface DriverServices {
  replica: ReplicaSource;
  extra: ExtraSource;
}

/** What executors ask of each other. */
interface Peer {
  partition(key: string): unknown;
  buckets(keys: readonly string[], bucket: Bucket): Batch[];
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
        buckets: (keys, bucket) => moved(keys.map((key) => this.#bucket(key, bucket, exportRows))),
      },
      ports.answering,
    );
  }

  disconnect(peerId: string): void {
    this.#peers.get(peerId)?.link.break(executorLost(peerId));
    this.#peers.get(peerId)?.port.close();
    this.#peers.delete(peerId);
  }

  async run(recipe: Recipe, wantsValue: boolean): Promise<TaskResult> {
    const made = new Map<string, unknown>();
    try {
      const value = await this.#compute(recipe, made);
      for (const [key, partition] of made) {
        if (this.#held.has(key)) release(partition);
        else this.#held.set(key, partition);
      }
      const result = { value: wantsValue ? value : undefined, kept: [...made.keys()] };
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

  async #compute(recipe: Recipe, made: Map<string, unknown>): Promise<unknown> {
    switch (recipe.kind) {
      case 'value':
        return recipe.value;
      case 'map': {
        const replicas: ReplicaSource = (...request) => this.#services.call('replica', ...request);
        const extra = extraLoader((name) => this.#services.call('extra', name));
        const task = { partition: recipe.partition, extra, read: readFile.bind(null, replicas) };
        return runStep(
          steps.get(recipe.step),
          await this.#compute(recipe.input, made),
          recipe.args,
          task,
        );
      }
      case 'merge': {
        const values: unknown[] = [];
        for (const input of recipe.inputs) values.push(await this.#compute(input, made));
        return values;
      }
      case 'keep':
        if (!made.has(recipe.key)) made.set(recipe.key, await this.#compute(recipe.input, made));
        return made.get(recipe.key);
      case 'held':
        return recipe.holder === this.#id
          ? this.#own(recipe.key)
          : this.#peer(recipe.holder).call('partition', recipe.key);
      case 'shuffle':
        return this.#gather(recipe.sources, recipe.bucket);
    }
  }

  /** One request to each holder. The pieces are then joined in partition order. */
  async #gather(sources: readonly Held[], bucket: Bucket): Promise<Batch> {
    const pieces = new Map<string, Batch>();
    const fetchFrom = async (holder: string): Promise<void> => {
      const keys = sources.filter((source) => source.holder === holder).map(({ key }) => key);
      const batches =
        holder === this.#id
          ? keys.map((key) => this.#bucket(key, bucket, takeBatch))
          : await this.#peer(holder).call('buckets', keys, bucket);
      keys.forEach((key, i) => pieces.set(key, batches[i]));
    };
    const others = new Set(
      sources.map(({ holder }) => holder).filter((holder) => holder !== this.#id),
    );
    await Promise.all([...others, this.#id].map(fetchFrom));
    return concatBatches(sources.map(({ key }) => pieces.get(key) as Batch));
  }

  #bucket(key: string, { shuffleId, partitioner, index }: Bucket, copy: typeof takeBatch): Batch {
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
