import { PercikError } from '../common/errors.ts';
import loadScript from '../workers/main.ts?lazy-script';
import { cannotStart, workerSpawner } from '../workers/threads.ts';
import type { Spawn } from '../workers/threads.ts';

let spawn: Spawn | undefined;

async function fetchScript(): Promise<Blob> {
  try {
    return new Blob([await loadScript()], { type: 'text/javascript' });
  } catch (error) {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      `The script of Percik's workers could not be fetched (${String(error)}). ` +
        'Check the connection, and that every file of the build is on the server. Then reload the page.',
    );
  }
}

/** Fetches the script of the driver and the executors, once for all the clusters of a page. */
export async function loadSpawner(): Promise<Spawn> {
  const spawnWorker = (spawn ??= workerSpawner(await fetchScript()));
  return (role, port) => {
    try {
      return spawnWorker(role, port);
    } catch (error) {
      throw cannotStart(String(error));
    }
  };
}
