// What every worker does. Loading the engine and ML registers their steps and programs.
import '../engine/api/functions.ts';
import '../engine/formats/open.ts';
import '../engine/physical/actions.ts';
import '../engine/physical/rdd/actions.ts';
import '../engine/physical/write/write.ts';
import '../ml/index.ts';
import '../ops/simulation/simulate.ts';
import { serveDriver } from './driver.ts';
import { serveExecutor } from './executor.ts';
import { remoteSpawner } from './remote-threads.ts';
import { onGreeting } from './threads.ts';

export function listen(): void {
  onGreeting(({ port, threads }) => {
    if (threads) serveDriver(port, remoteSpawner(threads));
    else serveExecutor(port);
  });
}
