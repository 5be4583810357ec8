import type { Context } from './context.ts';

/** For `percik.cluster`. Python waits while its job runs, so it cannot strike in mid-job itself. */
export function faultServices({ spark: { cluster } }: Context): object {
  let disarm: (() => void) | undefined;
  return {
    killAtNextTask(): void {
      disarm?.();
      disarm = cluster.on('taskStart', ({ executorId }) => {
        disarm?.();
        // It may have gone by itself.
        cluster.killExecutor(executorId).catch(() => undefined);
      });
    },
  };
}
