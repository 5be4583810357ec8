import type { Batch } from '../../columns/column.ts';
import { idsOf } from '../../logical/plan.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { checkBroadcastSize } from '../../runtime/measure.ts';
import type { Job } from '../../runtime/program.ts';
import { buildTable } from '../operators/probe.ts';
import type { BuildSide } from '../operators/probe.ts';
import type {
  Build,
  Concatenation,
  Exchange,
  GlobalLimit,
  HashJoin,
  Kept,
  KeyFilter,
  PhysicalPlan,
  Source,
} from '../plan.ts';
import type { Size } from '../planner/planning.ts';
import { coalesce, partitionerFor } from './exchange.ts';
import { rowsBetween } from './limit.ts';
import { gather, orderByDestination, shuffle } from './shuffle.ts';
import { sizeOf } from './sizes.ts';
import { Stream } from './stream.ts';

/** Turns a physical plan into datasets, each node once. It runs the stages that come before a shuffle. */
export class Stages {
  readonly #streams = new Map<PhysicalPlan, Promise<Stream>>();
  readonly #tables = new Map<Build, Promise<Dataset<BuildSide>>>();
  readonly #sizes = new Map<PhysicalPlan, Size>();

  constructor(
    private readonly job: Job,
    private readonly read: (source: Source) => Promise<Dataset<Batch>>,
  ) {}

  async datasetOf(plan: PhysicalPlan, ids = idsOf(plan.output)): Promise<Dataset<Batch>> {
    return (await this.#streamOf(plan)).toDataset(ids);
  }

  readonly measure = async (plan: Kept): Promise<Size> => {
    const size = this.#sizes.get(plan) ?? (await sizeOf(this.job, await this.datasetOf(plan)));
    this.#sizes.set(plan, size);
    return size;
  };

  #streamOf(plan: PhysicalPlan): Promise<Stream> {
    // Starting from a settled promise keeps the stack flat, however deep the plan is.
    const stream = this.#streams.get(plan) ?? Promise.resolve().then(() => this.#make(plan));
    this.#streams.set(plan, stream);
    return stream;
  }

  async #make(plan: PhysicalPlan): Promise<Stream> {
    const ids = idsOf(plan.output);
    switch (plan.kind) {
      case 'source':
        return this.#from(await this.read(plan), ids);
      case 'operation':
        return (await this.#streamOf(plan.input)).through(plan.operator, ids);
      case 'exchange':
        return this.#exchange(plan);
      case 'coalesce':
        return this.#from(coalesce(await this.datasetOf(plan.input, ids), plan.count), ids);
      case 'limit':
        return this.#limit(plan);
      case 'union':
        return this.#union(plan);
      case 'kept':
        return this.#keep(plan);
      case 'build':
        return this.#streamOf(plan.input);
      case 'join':
        return this.#join(plan);
      case 'keyFilter':
        return this.#filterByKeys(plan);
    }
  }

  #from(dataset: Dataset<Batch>, ids: readonly number[]): Stream {
    return Stream.of(dataset, ids, this.job.settings.ansi);
  }

  async #keep({ input, output, isShared }: Kept): Promise<Stream> {
    const dataset = (await this.datasetOf(input)).keep();
    // Otherwise two readers in one stage would each make it.
    if (isShared) await this.job.compute(dataset);
    return this.#from(dataset, idsOf(output));
  }

  async #exchange({ input, distribution, merges }: Exchange): Promise<Stream> {
    const dataset = await this.datasetOf(input);
    const ids = idsOf(input.output);
    if (merges && distribution.kind === 'hash') {
      const keys = distribution.keys.map((id) => ids.indexOf(id));
      const ordered = dataset.map(orderByDestination, { kind: 'hash', keys, count: merges });
      return this.#from(gather(ordered), ids);
    }
    const rows = (): number => this.#sizes.get(input)?.rows ?? 0;
    const partitioner = await partitionerFor(this.job, { dataset, ids, rows }, distribution);
    const staysKept = input.kind === 'kept' && input.isShared;
    return this.#from(await shuffle(this.job, dataset, partitioner, { staysKept }), ids);
  }

  async #limit({ input, offset, count, output }: GlobalLimit): Promise<Stream> {
    const stream = await this.#streamOf(input);
    const ids = idsOf(output);
    const end = offset + count;
    if (stream.partitions === 1) return stream.through({ kind: 'slice', start: offset, end }, ids);
    const firsts = stream.through({ kind: 'slice', start: 0, end }).toDataset(ids);
    return this.#from(await rowsBetween(this.job, firsts, offset, end), ids);
  }

  async #union({ inputs, columns, output }: Concatenation): Promise<Stream> {
    const datasets: Dataset<Batch>[] = [];
    for (const [i, input] of inputs.entries())
      datasets.push(await this.datasetOf(input, [...columns[i]]));
    return this.#from(Dataset.pick(datasets.flatMap((dataset) => dataset.parts())), idsOf(output));
  }

  #tableOf(build: Build): Promise<Dataset<BuildSide>> {
    const table = this.#tables.get(build) ?? this.#makeTable(build);
    this.#tables.set(build, table);
    return table;
  }

  async #makeTable(build: Build): Promise<Dataset<BuildSide>> {
    const { input, keys, nullSafe, isBroadcast, isReversed } = build;
    const rows = await this.datasetOf(input);
    const ids = idsOf(input.output);
    const args = { positions: keys.map((id) => ids.indexOf(id)), nullSafe, isReversed };
    if (!isBroadcast) return rows.map(buildTable, args);
    checkBroadcastSize(this.#sizes.get(input)?.bytes ?? 0, this.job.settings);
    return Dataset.broadcast(rows).map(buildTable, args).memo();
  }

  async #join({ how, probe, probeKeys, build, rest, mark, output }: HashJoin): Promise<Stream> {
    const stream = await this.#streamOf(probe);
    const operator = {
      kind: 'probe',
      // The side whose unmatched rows are wanted is the one that flows.
      how: how === 'right' ? 'left' : how,
      keys: probeKeys,
      rest,
      probeFields: probe.output.map(({ id, type }) => ({ id, type })),
      buildIds: idsOf(build.output),
      mark,
      label: build.isBroadcast ? 'broadcast join' : 'join',
    } as const;
    return stream.probing(await this.#tableOf(build), operator, idsOf(output));
  }

  async #filterByKeys({ input, keys, build }: KeyFilter): Promise<Stream> {
    const stream = await this.#streamOf(input);
    return stream.probing(
      await this.#tableOf(build),
      {
        kind: 'probe',
        how: 'semi',
        keys,
        rest: undefined,
        probeFields: [],
        buildIds: [],
        mark: undefined,
        label: 'filter by keys',
      },
      idsOf(input.output),
    );
  }
}
