// What every worker does.
import { fetchLateOnDemand } from '../engine/runtime/extras/extras.ts';
import { serveDriver } from './driver.ts';
import { serveExecutor } from './executor.ts';
import { install } from './install.ts';
import { remoteSpawner } from './remote-threads.ts';
import { onGreeting } from './threads.ts';

export function listen(): void {
  install();
  fetchLateOnDemand();
  onGreeting(({ port, threads }) => {
    if (threads) serveDriver(port, remoteSpawner(threads));
    else serveExecutor(port);
  });
}
