// What Python's DataFrames need beyond the public API: rows as batches, and text that is not printed.
import { matcher } from '../../client/name-patterns.ts';
import type { SparkSession } from '../../client/spark-session.ts';
import { checkWhole } from '../../common/arguments.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { formatSchema, formatTable } from '../../engine/api/display.ts';
import type { ShowOptions } from '../../engine/api/display.ts';
import { explanation } from '../../engine/api/session.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { concatBatches } from '../../engine/columns/concat.ts';
import { Column, columnSyntax } from '../../engine/expressions/column.ts';
import type { Field } from '../../engine/expressions/expr.ts';
import { lookUp, unknownColumn } from '../../engine/expressions/scope.ts';
import { encoders } from '../../engine/formats/encoder.ts';
import { ALL_SPARK_OPTIONS } from '../../engine/formats/spark/options.ts';
import { OTHER_WRITE_OPTIONS } from '../../engine/formats/write-options.ts';
import { identityOf } from '../../engine/logical/plan.ts';
import { fromColumns } from '../../engine/logical/verbs/create.ts';
import { collectBatches, collectRows } from '../../engine/physical/actions.ts';
import { parseSchema } from '../../engine/types/parse-type.ts';
import type { SchemaLike } from '../../engine/types/parse-type.ts';
import { cutAtPaths } from './sql-paths.ts';

function own(table: DataFrame, field: Field): Column {
  return new Column({ kind: 'field', field, frame: identityOf(table.plan) });
}

/** One Column that stands for several, as a star does. */
function several(columns: readonly Column[]): Column {
  return new Column({ kind: 'star', only: columns.map(({ syntax }) => syntax) });
}

/** What `df[name]` gives: a column, a member of a struct, or a star. */
function column(table: DataFrame, name: string): Column {
  const { output } = table.plan;
  if (name === '*') return several(output.map((field) => own(table, field)));
  const syntax = columnSyntax(name);
  if (syntax.kind === 'star') return new Column(syntax);
  const found = lookUp(name, output);
  if (!found) throw unknownColumn(name, output);
  return found.path.length === 0
    ? own(table, { ...found.field, name: found.name })
    : new Column(syntax);
}

/** Undefined unless the Column is just one of a table. */
function nameOf({ syntax }: Column): string | undefined {
  if (syntax.kind === 'name') return syntax.name;
  return syntax.kind === 'field' ? `\`${syntax.field.name.replaceAll('`', '``')}\`` : undefined;
}

/** Where both sides of a join have a column from one source, Spark drops the left one's for either. */
function drop(table: DataFrame, columns: readonly (Column | string)[]): DataFrame {
  const ofAnySide = (item: Column | string): Column | string => {
    if (typeof item === 'string' || item.syntax.kind !== 'field') return item;
    const { field } = item.syntax;
    return new Column({ kind: 'field', field: { ...field, id: field.original?.id ?? field.id } });
  };
  return table.drop(...columns.map(ofAnySide));
}

async function tableText(table: DataFrame, options: Required<ShowOptions>): Promise<string> {
  const first = table.limit(checkWhole('show(n)', options.n, 0) + 1);
  const batch = concatBatches(await first.run(collectRows, {}));
  const text = formatTable(table.plan.output, batch, options);
  // Spark ends the last line only if it is one of the table's own.
  const endsInRemark = batch.length > options.n || (options.vertical && batch.length === 0);
  return endsInRemark ? text : `${text}\n`;
}

/** Takes names in lower case. */
function unknownWriteOptions(names: readonly string[]): string[] {
  const ofFormats = ['csv', 'json', 'parquet', 'text'].flatMap(
    (name) => encoders.get(name).options,
  );
  const known = ['path', ...ofFormats, ...OTHER_WRITE_OPTIONS, ...ALL_SPARK_OPTIONS];
  const spellings = new Set(known.map((name) => name.toLowerCase()));
  // Only readers have that option. A writer takes its mode from the method.
  spellings.delete('mode');
  return names.filter((name) => !spellings.has(name));
}

export function frameServices(spark: SparkSession): object {
  function fromBatches(
    schema: SchemaLike,
    partitions: readonly Batch[],
    isParallelized = false,
  ): DataFrame {
    const fields = parseSchema(schema);
    const noValues = fields.map(() => []);
    const { output } = fromColumns(fields, noValues, 0);
    return spark.range(0).derive({ kind: 'values', partitions, output, isParallelized });
  }

  return {
    batches: (table: DataFrame) => table.run(collectBatches, {}),
    blobOf: (text: string) => new Blob([text]),
    collect: (table: DataFrame) => table.run(collectRows, {}),
    column,
    drop,
    columnAt: (table: DataFrame, index: number) => own(table, table.plan.output[index]),
    cutAtPaths,
    fitsPattern: (name: string, pattern: string | null) => matcher(pattern ?? undefined)(name),
    fromBatches,
    matching: (table: DataFrame, pattern: string) => several(table.colRegex(pattern)),
    nameOf,
    planText: (table: DataFrame, isExtended: boolean) =>
      explanation(table.plan, table.session, isExtended),
    schemaText: (table: DataFrame, level: number) =>
      formatSchema(table.plan.output, level || Infinity),
    tableText,
    unknownWriteOptions,
  };
}
