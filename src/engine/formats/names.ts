// The names of formats and options, as users write them.
import { invalidArgument } from '../../common/arguments.ts';
import { unsupported } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { describeJs, isRecord } from '../types/values/from-js.ts';

/** Formats that Spark has, or that a package adds to it. */
const MISSING_FORMATS =
  /^(orc|jdbc|avro|delta|kafka|xml|iceberg|hudi|binaryfile|image|mongo|mongodb|bigquery|cassandra|snowflake|redshift|socket|rate|console|memory|noop)$/;

/** Takes any letter case, and the name of a format's package, such as `com.databricks.spark.csv`. */
export function formatNamed(given: string, known: readonly string[]): string {
  const parts = String(given).toLowerCase().split('.');
  const name = parts.findLast((part) => known.includes(part));
  if (name !== undefined) return name;
  const missing = parts.findLast((part) => MISSING_FORMATS.test(part));
  if (missing) throw unsupported(`the format ${missing}`, 'Use Parquet, CSV or JSON files.');
  throw invalidArgument(`There is no format "${given}". ${suggest(String(given), known)}`);
}

/** Takes options in any letter case, as Spark does. An unknown name stays as it was written. */
export function withKnownNames(given: unknown, known: readonly string[]): Record<string, unknown> {
  if (!isRecord(given))
    throw invalidArgument(
      `Options must be one object, such as { header: true }, but are ${describeJs(given)}.`,
    );
  const spellings = new Map(known.map((name) => [name.toLowerCase(), name]));
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [spellings.get(name.toLowerCase()) ?? name, value]),
  );
}
