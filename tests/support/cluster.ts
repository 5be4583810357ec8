import { afterAll } from 'vitest';
// A worker fetches these as scripts. Here they are simply loaded.
import '../../src/engine/runtime/extras/algebra.ts';
import '../../src/engine/runtime/extras/archives.ts';
import '../../src/engine/runtime/extras/arrow.ts';
import '../../src/engine/runtime/extras/english.ts';
import '../../src/engine/runtime/extras/excel.ts';
import '../../src/engine/runtime/extras/parquet.ts';
import '../../src/workers/late.ts';
import { checkScratch } from '../../src/engine/columns/scratch.ts';
import { Percik } from '../../src/index.ts';
import { serveDriver } from '../../src/workers/driver.ts';
import { serveExecutor } from '../../src/workers/executor.ts';
import { install } from '../../src/workers/install.ts';

install();
checkScratch();

/** The real driver and executors, over real message ports, but in this thread. */
function spawnInThread(role, port) {
  if (role === 'driver') serveDriver(port, spawnInThread);
  else serveExecutor(port);
  return { died: new Promise<string>(() => {}), terminate: () => port.close() };
}

/** A cluster for the pure logic that Node tests. Node has no IndexedDB, so its files are in memory. */
export async function useCluster(options = {}) {
  const spark = await Percik.startOn(spawnInThread, { executors: 2, ...options });
  afterAll(() => spark.stop());
  return spark;
}

/** Runs `work` under some settings, and then puts the old ones back. */
export async function withSettings(spark, settings, work) {
  const earlier = Object.keys(settings).map((key) => [key, spark.conf.get(key)]);
  for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
  try {
    return await work();
  } finally {
    for (const [key, value] of earlier) spark.conf.set(key, value);
  }
}
