import type { SparkSession } from '../../client/spark-session.ts';
import type { Output } from '../../notebook/cells.ts';

/** What the services of the driver's Python work with. */
export interface Context {
  readonly spark: SparkSession;
  /** Takes each output, as it comes. A table that is cut short comes with the id for `wholeCsv`. */
  emit(output: Output, tableId?: number): void;
  /** Stores a bundled data set, and gives its path. */
  sample(name: string): Promise<string>;
}
