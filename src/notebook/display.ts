import { checkOptions, invalidArgument } from '../common/arguments.ts';
import type { SparkSession } from '../client/spark-session.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { isNumeric, isTemporal } from '../engine/types/data-type.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import type { SmallTable } from '../jobs/job.ts';
import type { Output } from './cells.ts';
import { describe } from './describe.ts';
import { exactRows } from './exact-rows.ts';
import { shown } from './outputs.ts';
import type { ShownChart, ShownTable } from './outputs.ts';

const MOST = { rows: 50, points: 2000 };

/** What a cell gives to have a chart drawn. Plot needs a DOM, which only the page has. */
class ChartRequest {
  constructor(
    readonly kind: ShownChart['kind'],
    readonly rows: DataFrame,
    readonly title: string,
  ) {}
}

type ChartMaker = (
  data: DataFrame | readonly object[],
  options?: { x?: string; y?: string; title?: string },
) => ChartRequest;

/** By default x is the first column, and y the last. */
export function chartMakers(spark: SparkSession): Record<'bar' | 'line' | 'scatter', ChartMaker> {
  const maker =
    (kind: ShownChart['kind']): ChartMaker =>
    (data, options = {}) => {
      checkOptions('A chart', options, ['x', 'y', 'title']);
      if (!(data instanceof DataFrame) && !Array.isArray(data))
        throw invalidArgument(
          `A chart cannot be made of ${describeJs(data)}. Give a DataFrame, or an array of rows; await it if it is a promise.`,
        );
      const table = data instanceof DataFrame ? data : spark.createDataFrame(data);
      const {
        x = table.columns[0],
        y = table.columns[table.columns.length - 1],
        title = `${y} by ${x}`,
      } = options;
      const rows = table.select(table.col(x), table.col(y));
      if (!isNumeric(rows.schema[1].type))
        throw invalidArgument(
          `A chart's y must be numbers, but "${y}" is ${rows.schema[1].type}. Choose another with { y: … }.`,
        );
      return new ChartRequest(kind, rows, title);
    };
  return { bar: maker('bars'), line: maker('line'), scatter: maker('dots') };
}

async function firstRows(table: DataFrame, most: number): Promise<ShownTable> {
  const rows = await exactRows(table, most + 1);
  return {
    columns: table.columns,
    rows: rows.slice(0, most),
    note: rows.length > most ? `The first ${most.toLocaleString('en')} rows.` : undefined,
  };
}

function asText({ columns, rows }: SmallTable): string {
  return [columns, ...rows].map((row) => row.join('\t')).join('\n');
}

export async function display(value: unknown): Promise<Output | undefined> {
  if (value instanceof ChartRequest) {
    const { kind, title, rows } = value;
    const isDated = isTemporal(rows.schema[0].type);
    return shown(`A chart: ${title}`, {
      chart: { ...(await firstRows(rows, MOST.points)), kind, title, isDated },
    });
  }
  if (!(value instanceof DataFrame))
    return value === undefined ? undefined : shown(describe(value));
  if (value.columns.length === 0) return shown('Done');
  const table = await firstRows(value, MOST.rows);
  return shown(asText(table), { table });
}
