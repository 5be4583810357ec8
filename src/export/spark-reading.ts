// A file that was read as Spark reads it needs no trial: the script gives Spark the same options.
import { corruptColumnIn } from '../engine/formats/spark/files.ts';
import type { SparkSource } from '../engine/formats/spark/options.ts';
import type { Scan } from '../engine/logical/plan.ts';

export interface SparkReading {
  readonly format: string;
  readonly options: Readonly<Record<string, string | boolean>>;
}

/** The script has the schema, and a copy of the one file in UTF-8. */
const SETTLED = [
  ...['schema', 'inferSchema', 'preferDate', 'enforceSchema', 'encoding', 'isLegacy'],
  ...['pathGlobFilter', 'recursiveFileLookup', 'basePath'],
];

/** Nothing for another reading, or where Spark's rows would depend on the columns that a query uses. */
export function sparkReading({ source, output }: Scan): SparkReading | undefined {
  const format = /^spark (\w+)$/.exec(source.format)?.[1];
  if (!format || output.length === 0) return undefined;
  const { options } = source as typeof source & SparkSource;
  if (options.mode === 'DROPMALFORMED' || corruptColumnIn(output, options) >= 0) return undefined;
  const given = Object.entries(options).filter(([name]) => !SETTLED.includes(name));
  return { format, options: Object.fromEntries(given) as SparkReading['options'] };
}
