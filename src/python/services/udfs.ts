import type { SparkSession } from '../../client/spark-session.ts';
import { Column } from '../../engine/expressions/column.ts';
import type { PythonUdf } from '../../engine/functions/python-udf.ts';

/** A function that Python has shipped. It stays on this side, so its bytes cross only once. */
class PythonFunction {
  constructor(
    private readonly spark: SparkSession,
    /** One of the definitions in `python-udf.ts`. */
    private readonly definition: string,
    private readonly udf: Omit<PythonUdf, 'keywords'>,
  ) {}

  call(columns: readonly Column[], keywords: readonly string[]): Column {
    const args = columns.map(({ syntax }) => syntax);
    const data: PythonUdf = { ...this.udf, keywords };
    return new Column({ kind: 'call', name: this.definition, args, data });
  }

  register(): void {
    this.spark.udf.add(this.udf.name, 'A Python function.', (...columns) => this.call(columns, []));
  }
}

export function udfServices(spark: SparkSession): object {
  return {
    define: (definition: string, udf: Omit<PythonUdf, 'keywords'>) =>
      new PythonFunction(spark, definition, udf),
  };
}
