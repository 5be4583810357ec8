import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ENVIRONMENT, newFolder } from './real-spark.ts';

const HOST = '127.0.0.1';

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, HOST, resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return String(port);
}

/** Starts one of Spark's daemons, for as long as the test runs, and waits until it says `ready`. */
async function start(role, args, ready) {
  const options = '-Dspark.master.rest.enabled=false -Dlog4j2.level=info';
  const daemon = spawn(
    'spark-class',
    [`org.apache.spark.deploy.${role}`, '--host', HOST, '--webui-port', await freePort(), ...args],
    {
      detached: true,
      env: { ...ENVIRONMENT, SPARK_DAEMON_MEMORY: '256m', SPARK_DAEMON_JAVA_OPTS: options },
    },
  );
  onTestFinished(() => void process.kill(-daemon.pid));
  const log = { text: '' };
  await new Promise((resolve, reject) => {
    for (const stream of [daemon.stdout, daemon.stderr])
      stream.on('data', (chunk) => ready.test((log.text += chunk)) && resolve());
    daemon.on('exit', () => reject(new Error(log.text)));
  });
  return log;
}

/** A master and two workers of one core each, on loopback. */
export async function standaloneCluster() {
  const port = await freePort();
  const url = `spark://${HOST}:${port}`;
  await start('master.Master', ['--port', port], /elected leader/);
  const workers = await Promise.all(
    [1, 2].map((n) =>
      start(
        'worker.Worker',
        ['--cores', '1', '--memory', '1g', '--work-dir', join(newFolder(), String(n)), url],
        /registered with master/,
      ),
    ),
  );
  return { url, workers };
}
