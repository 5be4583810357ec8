import { onTestFinished } from 'vitest';
import { Percik } from '../../src/index.ts';

export async function start(options = {}) {
  const spark = await Percik.start({ name: crypto.randomUUID(), executors: 2, ...options });
  onTestFinished(() => spark.stop());
  spark.conf.set('spark.sql.files.maxPartitionBytes', 12_000);
  spark.conf.set('percik.shuffle.partitionRows', 400);
  return spark;
}

export function record(spark, name) {
  const events = [];
  spark.cluster.on(name, (event) => events.push(event));
  return events;
}
