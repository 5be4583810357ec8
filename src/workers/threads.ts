import { PercikError } from '../common/errors.ts';

/** A thread that has been started, and given the other end of a port. */
export interface Thread {
  /** Settles, with the cause, if the thread fails or ends on its own. */
  readonly died: Promise<string>;
  terminate(): void;
}

type Role = 'driver' | 'executor' | 'kernel';

export type Spawn = (role: Role, port: MessagePort) => Thread;

export interface Greeting {
  readonly role: Role;
  readonly port: MessagePort;
  readonly script: Blob;
}

/** A browser gives no reason when it will not load a worker's script. */
const REFUSED = 'the browser refused to load its script';

function cureFor(cause: string): string {
  if (/TrustedScript|Trusted Type/i.test(cause))
    return 'Percik does not run on a page that requires Trusted Types.';
  if (cause === REFUSED || /SecurityError|Content Security Policy/.test(cause))
    return 'If the page has a Content Security Policy, it must allow "worker-src blob:".';
  if (cause.includes('SyntaxError'))
    return 'Either this browser is too old to read the script, or a build tool has changed its text.';
  return (
    'The browser allowed the worker, but its script failed. ' +
    "Reload the page, and check that no build tool or proxy changes Percik's files."
  );
}

/** `cause` is what a thread died of before it was ready. */
export function cannotStart(cause: string): PercikError {
  return new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    `Percik could not start a Web Worker (${cause}). ${cureFor(cause)}`,
  );
}

/** Starts Web Workers from a script. The driver and the executors share one. */
export function workerSpawner(script: Blob): Spawn {
  // Each thread makes its own URL: on a page opened from disk, it may not use another's.
  const scriptUrl = URL.createObjectURL(script);
  return (role, port) => {
    const worker = new Worker(scriptUrl, { name: `percik-${role}` });
    const watch = new AbortController();
    const died = new Promise<string>((resolve) => {
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(event.message || REFUSED);
      };
      // No event tells of a worker that has ended, but the lock that it held falls free.
      worker.onmessage = ({ data: lock }: MessageEvent<string>) =>
        navigator.locks
          .request(lock, { signal: watch.signal }, () => resolve('it ended'))
          .catch(() => undefined);
    });
    worker.postMessage({ role, port, script } satisfies Greeting, [port]);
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
