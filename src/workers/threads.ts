/** A thread that has been started, and given the other end of a port. */
export interface Thread {
  /** Settles, with the cause, if the thread fails or ends on its own. */
  readonly died: Promise<string>;
  terminate(): void;
}

export type Spawn = (role: 'driver' | 'executor', port: MessagePort) => Thread;

export interface Greeting {
  readonly role: 'driver' | 'executor';
  readonly port: MessagePort;
  readonly scriptUrl: string;
}

/** Starts Web Workers from the one script that holds both roles. */
export function workerSpawner(scriptUrl: string): Spawn {
  return (role, port) => {
    const worker = new Worker(scriptUrl, { name: `percik-${role}` });
    const watch = new AbortController();
    const died = new Promise<string>((resolve) => {
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(event.message || 'its script could not be loaded');
      };
      // No event tells of a worker that has ended, but the lock that it held falls free.
      worker.onmessage = ({ data: lock }: MessageEvent<string>) =>
        navigator.locks
          .request(lock, { signal: watch.signal }, () => resolve('it ended'))
          .catch(() => undefined);
    });
    worker.postMessage({ role, port, scriptUrl } satisfies Greeting, [port]);
    return {
      died,
      terminate() {
        watch.abort();
        worker.terminate();
      },
    };
  };
}

/** Takes a lock for as long as this worker lives, where there are locks, and says which. */
export function announceLife(): Promise<unknown> {
  const lock = `percik-worker-${crypto.getRandomValues(new Uint32Array(3)).join('-')}`;
  return new Promise((resolve) => {
    const hold = (): Promise<never> => {
      resolve(postMessage(lock));
      return new Promise(() => {});
    };
    (navigator.locks?.request(lock, hold) ?? Promise.reject()).catch(resolve);
  });
}
