import { PercikError } from '../../index.ts';
import type { Percik } from '../../index.ts';

/** Where the app keeps its own records. */
export const APP_FOLDER = '/.percik';

/** Each record is JSON with a `version`, which so far is always 1. */
export async function readVersioned(spark: Percik, path: string): Promise<object> {
  const record = JSON.parse(await (await spark.fs.get(path)).text()) as { version: number };
  if (record.version === 1) return record;
  throw new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `${path} was saved by a newer Percik. Reload the page to get that version.`,
  );
}
