import type { Batch } from '../../columns/column.ts';
import { pickColumns } from '../../runtime/batch-steps.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { labelOf } from '../operators/operator.ts';
import type { Operator, ProbeOperator, RowOperator } from '../operators/operator.ts';
import { runPipeline } from '../operators/pipeline.ts';
import type { PipelineInput } from '../operators/pipeline.ts';
import type { BuildSide } from '../operators/probe.ts';

/** Operators call each other, so a longer chain is cut into several steps. */
const LONGEST_PIPELINE = 48;

/** Partitions, and the operators that are still to be run over them in one step. */
export class Stream {
  private constructor(
    private readonly source: Dataset<Batch>,
    private readonly sourceIds: readonly number[],
    private readonly ansi: boolean,
    private readonly operators: readonly Operator[],
    /** Each has a partition for each of the source's, or else one for all. */
    private readonly tables: readonly Dataset<BuildSide>[],
    /** The ids of the fields that it gives. */
    readonly ids: readonly number[],
  ) {}

  static of(source: Dataset<Batch>, ids: readonly number[], ansi: boolean): Stream {
    return new Stream(source, ids, ansi, [], [], ids);
  }

  get partitions(): number {
    return this.source.partitions;
  }

  through(operator: RowOperator, ids = this.ids): Stream {
    return this.#extended(operator, [], ids);
  }

  probing(
    table: Dataset<BuildSide>,
    operator: Omit<ProbeOperator, 'table'>,
    ids = this.ids,
  ): Stream {
    return this.#extended({ ...operator, table: this.tables.length }, [table], ids);
  }

  /** The partitions, each as one batch with these fields. */
  toDataset(ids = this.ids): Dataset<Batch> {
    const { source, sourceIds, ansi, operators, tables } = this;
    if (operators.length === 0) {
      if (ids.length === sourceIds.length && ids.every((id, i) => id === sourceIds[i]))
        return source;
      const positions = new Map(sourceIds.map((id, position) => [id, position]));
      return source.map(
        pickColumns,
        ids.map((id) => positions.get(id) as number),
      );
    }
    const input = (tables.length === 0 ? source : this.#withTables()) as Dataset<PipelineInput>;
    const pipeline = { ids: sourceIds, ansi, operators, output: ids };
    return input.map(runPipeline, pipeline, operators.map(labelOf));
  }

  #withTables(): Dataset<unknown> {
    const groups = this.source.parts().map((part) => [
      part,
      ...this.tables.map((dataset) => ({
        dataset,
        partition: dataset.partitions === 1 ? 0 : part.partition,
      })),
    ]);
    return Dataset.merge<unknown>(groups);
  }

  #extended(
    operator: Operator,
    tables: readonly Dataset<BuildSide>[],
    ids: readonly number[],
  ): Stream {
    const { source, sourceIds, ansi } = this;
    const operators = [...this.operators, operator];
    const stream = new Stream(source, sourceIds, ansi, operators, [...this.tables, ...tables], ids);
    return operators.length < LONGEST_PIPELINE ? stream : Stream.of(stream.toDataset(), ids, ansi);
  }
}
