// What every worker does. Loading the engine and ML registers their steps and programs.
import '../engine/formats/open.ts';
import '../engine/physical/actions.ts';
import '../engine/rdd/actions.ts';
import '../engine/write/write.ts';
import '../ml/index.ts';
import '../ops/simulation/simulate.ts';
import { serveDriver } from './driver.ts';
import { serveExecutor } from './executor.ts';
import { announceLife, workerSpawner } from './threads.ts';
import type { Greeting } from './threads.ts';

export function listen(): void {
  self.onmessage = async ({ data: { role, port, script } }: MessageEvent<Greeting>) => {
    // Calls wait on the port, so that no work begins before a death would be noticed.
    await announceLife();
    if (role === 'driver') serveDriver(port, workerSpawner(script));
    else serveExecutor(port);
  };
}
