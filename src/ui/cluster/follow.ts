import type { ClusterEvents, Percik } from '../../index.ts';

/** A subscription for `Live`: to some of the cluster's events, and perhaps to a timer for what other tabs do. */
export function following(
  { cluster }: Percik,
  names: readonly (keyof ClusterEvents)[],
  everyMillis?: number,
): (listener: () => void) => () => void {
  return (listener) => {
    const subscriptions = names.map((name) => cluster.on(name, listener));
    const timer = everyMillis && setInterval(listener, everyMillis);
    return () => {
      clearInterval(timer);
      for (const unsubscribe of subscriptions) unsubscribe();
    };
  };
}

export const WORK_EVENTS = [
  'jobStart',
  'jobEnd',
  'stageEnd',
  'taskStart',
  'taskEnd',
  'executorAdded',
  'executorLost',
] as const;
