import { DataFrame } from '../../engine/api/dataframe.ts';
import { RDD } from '../../engine/api/rdd.ts';
import { newCacheName, withCaches } from '../../engine/api/session.ts';
import type { Session } from '../../engine/api/session.ts';
import { newField } from '../../engine/expressions/expr.ts';
import type { RddPlan, Work } from '../../engine/logical/rdd-plan.ts';
import { runJob, saveBytes } from '../../engine/physical/rdd/python/actions.ts';
import type { Chunk } from '../../engine/physical/rdd/python/chunks.ts';
import type { FileRequest } from '../../engine/physical/rdd/python/files.ts';
import type * as operations from '../../engine/physical/rdd/python/operations.ts';
import { parseSchema } from '../../engine/types/parse-type.ts';
import type { SchemaLike } from '../../engine/types/parse-type.ts';
import type { Context } from './context.ts';

type Chunks = RDD<unknown>;
type Operation = keyof typeof operations | 'unchanged';

function workOf(caller: string, operation: Operation, data: unknown = null): Work {
  const scope = { values: {}, helpers: {}, accumulators: {} };
  return { operation, caller, sources: [], scope, data };
}

function derived(inputs: readonly Chunks[], describe: (inputs: RddPlan[]) => RddPlan): Chunks {
  return new RDD(inputs[0].session, describe, inputs);
}

/** For `percik/rdds`. The RDDs that it gives hold chunks of Python's items. */
export function rddServices(context: Context): object {
  const session = (): Session => context.spark.sparkContext.emptyRDD().session;
  return {
    parallelize: (label: string, slices: Chunk[][]): Chunks =>
      new RDD(session(), () => ({ kind: 'parallelize', label, slices })),

    read: (label: string, reader: string, args: FileRequest): Chunks =>
      new RDD(session(), () => ({ kind: 'read', label, reader, args })),

    rows: (table: DataFrame, schema: string): Chunks =>
      new RDD(table.session, () => ({
        kind: 'map',
        label: `DataFrame [${table.columns.join(', ')}]`,
        inputs: [{ kind: 'rows', plan: withCaches(table.plan, table.session), asBatches: true }],
        work: workOf('rows', 'chunkRows', schema),
      })),

    map(
      caller: string,
      sources: Chunks[],
      operation: Operation,
      data: unknown,
      isCrossed?: boolean,
    ): Chunks {
      const work = workOf(caller, operation, data);
      const label = `PythonRDD at ${caller}`;
      return derived(sources, (inputs) => ({ kind: 'map', label, inputs, work, isCrossed }));
    },

    /** `shipped` runs the narrow steps that are named in `before`, and deals their items out. */
    shuffle(
      caller: string,
      source: Chunks,
      before: string,
      shipped: unknown,
      count: number,
    ): Chunks {
      const name = newCacheName(source.session);
      const deal = workOf(before || caller, 'python', shipped);
      const work = workOf(caller, 'unchanged');
      const label = `ShuffledRDD at ${caller}`;
      return derived([source], (sources) => {
        // A union of one does nothing, but gives those steps their line in the lineage.
        const inputs: RddPlan[] = before
          ? [{ kind: 'union', label: `PythonRDD at ${before}`, inputs: sources }]
          : sources;
        return { kind: 'shuffle', label, inputs, deal, work, count, name };
      });
    },

    union: (sources: Chunks[]): Chunks =>
      derived(sources, (inputs) => ({ kind: 'union', label: 'UnionRDD at union', inputs })),

    run: (rdd: Chunks, partitions: number[] | null): Promise<unknown[]> =>
      rdd.run(runJob, partitions),

    save: (rdd: Chunks, path: string, suffix: string): Promise<void> =>
      rdd.run(saveBytes, { path, suffix }),

    /** The one item of each partition must be a batch with these columns. */
    table(batches: Chunks, schema: SchemaLike): DataFrame {
      const output = parseSchema(schema).map((field) =>
        newField(field.name, { nullable: true, ...field }, field.metadata),
      );
      return new DataFrame(batches.session, {
        kind: 'rdd',
        rdd: batches.plan(),
        output,
        isPython: true,
      });
    },
  };
}
