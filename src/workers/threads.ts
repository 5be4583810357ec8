import { PercikError } from '../common/errors.ts';
import { ensureBlobsRead, serveBlobs } from './remote-blobs.ts';
import { serveThreads } from './remote-threads.ts';

/** A thread that has been started, and given the other end of a port. */
export interface Thread {
  /** Settles, with the cause, if the thread fails or ends on its own. */
  readonly died: Promise<string>;
  terminate(): void;
}

export type Role = 'driver' | 'executor' | 'kernel' | 'python';

export type Spawn = (role: Role, port: MessagePort) => Thread;

interface Greeting {
  readonly port: MessagePort;
  /** Where the page reads Blobs for a worker that cannot. */
  readonly blobs: MessagePort;
  /** For a driver: where it asks for its executors. */
  readonly threads?: MessagePort;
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

function startWorker(
  scriptUrl: string,
  role: Role,
  port: MessagePort,
  threads?: MessagePort,
): Thread {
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
  const { port1: blobReader, port2: blobs } = new MessageChannel();
  serveBlobs(blobReader);
  worker.postMessage(
    { port, blobs, threads } satisfies Greeting,
    threads ? [port, blobs, threads] : [port, blobs],
  );
  return {
    died,
    terminate() {
      watch.abort();
      worker.terminate();
      blobReader.close();
    },
  };
}

/** Starts Web Workers from a script. A driver's executors share it, and end with their driver. */
export function workerSpawner(script: Blob): Spawn {
  const scriptUrl = URL.createObjectURL(script);
  const spawn: Spawn = (role, port) => {
    if (role !== 'driver') return startWorker(scriptUrl, role, port);
    const { port1, port2 } = new MessageChannel();
    const driver = startWorker(scriptUrl, role, port, port2);
    const endExecutors = serveThreads(spawn, port1);
    return {
      died: driver.died,
      terminate() {
        driver.terminate();
        endExecutors();
      },
    };
  };
  return spawn;
}

/** Takes a lock for as long as this worker lives, where there are locks, and says which. */
function announceLife(): Promise<unknown> {
  const lock = `percik-worker-${crypto.getRandomValues(new Uint32Array(3)).join('-')}`;
  return new Promise((resolve) => {
    const hold = (): Promise<never> => {
      resolve(postMessage(lock));
      return new Promise(() => {});
    };
    (navigator.locks?.request(lock, hold) ?? Promise.reject()).catch(resolve);
  });
}

/** A worker's first act. Calls wait on its port, so that no work begins before a death would be noticed. */
export function onGreeting(begin: (greeting: Greeting) => void): void {
  self.onmessage = async ({ data: greeting }: MessageEvent<Greeting>) => {
    await announceLife();
    await ensureBlobsRead(greeting.blobs);
    begin(greeting);
  };
}
