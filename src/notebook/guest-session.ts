import { Connection } from '../client/connection.ts';
import { SparkSession } from '../client/spark-session.ts';
import type { Pass } from '../client/spark-session.ts';
import { internalError } from '../common/errors.ts';
import { nameOf } from '../storage/paths.ts';
import type { Surroundings } from './interpreter.ts';

/** Makes a worker that runs users' code one more client of the page's cluster. */
export function guestSession(
  { id, workspace, persistent, samples, port }: Pass,
  sample: Surroundings['sample'],
): { connection: Connection; spark: SparkSession } {
  const connection = new Connection(id, port, () =>
    Promise.reject(internalError('A notebook was asked for a library')),
  );
  const spark = new SparkSession(connection, workspace, persistent);
  if (samples) spark.catalog.showFiles({ paths: samples, store: (path) => sample(nameOf(path)) });
  return { connection, spark };
}
