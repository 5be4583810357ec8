import type { SparkSession } from '../client/spark-session.ts';
import { abortedError, asPercikError, PercikError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import type { Surroundings } from '../notebook/interpreter.ts';
import { failed } from '../notebook/outputs.ts';
import { Link, moved, serve } from '../workers/link.ts';
import { workerSpawner } from '../workers/threads.ts';
import type { Spawn } from '../workers/threads.ts';
import { canRunPython, pythonUnsupported } from './environment.ts';
import loadExecutorScript from './executor-main.ts?lazy-script';
import { Provider } from './provider.ts';
import type { PythonSupply } from './supply.ts';
import type { PythonService } from './worker-main.ts';
import loadWorkerScript from './worker-main.ts?lazy-script';

/** Python gets this long to heed Stop, before its thread is ended. */
const GRACE_MILLIS = 3000;

export type SourceKind = 'code' | 'sql' | 'program';

export interface PythonSurroundings extends Surroundings {
  /** Tells how Python's start, or a package's download, is going, and then, with nothing, that it is over. */
  progress(progress: Progress | undefined): void;
}

interface Life {
  readonly started: Promise<Link<PythonService>>;
  end(reason: string): void;
}

let spawn: Spawn | undefined;

function scriptNotFetched(cause: unknown): never {
  if (cause instanceof PercikError) throw cause;
  throw new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    "Percik's script for Python could not be fetched. Check the connection, and reload the page.",
    { cause },
  );
}

async function loadSpawner(): Promise<Spawn> {
  if (spawn) return spawn;
  const script = await loadWorkerScript().catch(scriptNotFetched);
  return (spawn ??= workerSpawner(new Blob([script], { type: 'text/javascript' })));
}

function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(abortedError());
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}

/** The page's end of the worker that runs Python. It starts when it is first needed. */
export class PythonKernel {
  readonly #spark: SparkSession;
  readonly #name: string;
  readonly #provider: Provider;
  readonly #surroundings: PythonSurroundings;
  readonly #onEnd: () => void;
  #life: Life | undefined;
  /** Python is asked one thing at a time. This settles when it has answered the last. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    spark: SparkSession,
    name: string,
    supply: PythonSupply,
    surroundings: PythonSurroundings,
    onEnd: () => void,
  ) {
    this.#spark = spark;
    this.#name = name;
    this.#provider = Provider.of(supply);
    this.#surroundings = surroundings;
    this.#onEnd = onEnd;
  }

  get isAlive(): boolean {
    return this.#life !== undefined;
  }

  /** Starts Python, if it is not running yet. */
  async warmUp(): Promise<void> {
    await this.#live().started;
  }

  /** Returns whether the source ran to its end. What went wrong is among its outputs. */
  async run(kind: SourceKind, source: string, signal: AbortSignal): Promise<boolean> {
    try {
      return (await this.#callUntil(signal, 'percik.shell.cells:run', [kind, source])) as boolean;
    } catch (error) {
      const { code } = asPercikError(error);
      this.#surroundings.emit({ ...failed(error), percik_code: code });
      return false;
    }
  }

  /** Calls a Python function, named as `module:function`, with plain data. */
  call(entry: string, ...args: unknown[]): Promise<unknown> {
    return this.#callUntil(new AbortController().signal, entry, args);
  }

  /** Its variables, views and caches go with it. */
  end(): void {
    this.#life?.end('Python was restarted.');
  }

  #callUntil(signal: AbortSignal, entry: string, args: unknown[]): Promise<unknown> {
    const earlier = this.#queue;
    const call = async (): Promise<unknown> => {
      await untilAborted(earlier, signal);
      const { started, end } = this.#live();
      const link = await untilAborted(started, signal);
      let timer: ReturnType<typeof setTimeout> | undefined;
      const stop = (): void => {
        link.send('interrupt');
        timer = setTimeout(() => end('Python would not stop, so it was ended.'), GRACE_MILLIS);
      };
      const follow = (progress: Progress | undefined): void =>
        this.#surroundings.progress(progress);
      signal.addEventListener('abort', stop);
      this.#provider.packageFollowers.add(follow);
      try {
        return await link.call('call', entry, args);
      } finally {
        clearTimeout(timer);
        this.#provider.packageFollowers.delete(follow);
        signal.removeEventListener('abort', stop);
      }
    };
    const answer = call();
    this.#queue = Promise.allSettled([earlier, answer]).then(() => undefined);
    return answer;
  }

  #live(): Life {
    if (this.#life) return this.#life;
    const ended = new AbortController();
    const end = (reason: string): void => {
      if (ended.signal.aborted) return;
      const advice = 'Its variables are lost: run the earlier cells again. Stored files are safe.';
      this.#life = undefined;
      ended.abort(new PercikError('ABORTED', `${reason} ${advice}`));
      this.#onEnd();
    };
    const started = this.#start(ended.signal, end);
    started.catch(() => end('Python could not start.'));
    return (this.#life = { started, end });
  }

  async #start(ended: AbortSignal, end: Life['end']): Promise<Link<PythonService>> {
    const provider = this.#provider;
    const { progress } = this.#surroundings;
    const follow = (each: Progress): void => progress(each);
    provider.followers.add(follow);
    progress({ fraction: 0, message: 'Starting Python' });
    try {
      if (!canRunPython()) throw pythonUnsupported();
      provider.prefetch();
      const spawnWorker = await loadSpawner();
      ended.throwIfAborted();
      const { port1, port2 } = new MessageChannel();
      const thread = spawnWorker('python', port2);
      const { pass, dismiss } = this.#spark.admit(this.#name);
      const link = new Link<PythonService>(port1);
      ended.addEventListener('abort', () => {
        thread.terminate();
        dismiss();
        port1.close();
        link.break(ended.reason as PercikError);
      });
      void thread.died.then((cause) => end(`Python crashed (${cause}).`));
      serve<Surroundings>(this.#surroundings, port1);
      this.#spark.supplyPython({
        script: () => loadExecutorScript().catch(scriptNotFetched),
        connect: () => provider.connect(),
      });
      await link.call('start', moved(pass), moved(provider.connect()));
      return link;
    } finally {
      provider.followers.delete(follow);
      progress(undefined);
    }
  }
}
