import type { SparkSession } from '../client/spark-session.ts';
import { PercikError } from '../common/errors.ts';
import { Link, moved, serve } from '../workers/link.ts';
import { workerSpawner } from '../workers/threads.ts';
import type { Spawn } from '../workers/threads.ts';
import type { Surroundings, Vocabulary } from './interpreter.ts';
import type { KernelService } from './kernel-main.ts';
import loadScript from './kernel-main.ts?lazy-script';
import { failed } from './outputs.ts';

/** A cell gets this long to heed Stop, before its thread is ended. */
const GRACE_MILLIS = 700;

let spawn: Spawn | undefined;

interface Life {
  readonly link: Link<KernelService>;
  end(reason: string): void;
}

/** The page's end of the worker that runs a notebook's cells. It starts when it is first needed. */
export class Kernel {
  readonly #spark: SparkSession;
  readonly #name: string;
  readonly #surroundings: Surroundings;
  readonly #onEnd: () => void;
  #life: Life | undefined;

  constructor(spark: SparkSession, name: string, surroundings: Surroundings, onEnd: () => void) {
    this.#spark = spark;
    this.#name = name;
    this.#surroundings = surroundings;
    this.#onEnd = onEnd;
  }

  /** Fetches the worker's script, which must be there before any kernel is made. */
  static async prepare(): Promise<void> {
    spawn ??= workerSpawner(new Blob([await loadScript()], { type: 'text/javascript' }));
  }

  /** Returns whether the cell ran to its end. What went wrong is among its outputs. */
  async run(kind: 'code' | 'sql', source: string, signal: AbortSignal): Promise<boolean> {
    const { link, end } = this.#live();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = (): void => {
      link.send('interrupt');
      timer = setTimeout(
        () => end('The cell would not stop, so its thread was ended.'),
        GRACE_MILLIS,
      );
    };
    signal.addEventListener('abort', stop);
    try {
      return await link.call('run', kind, source);
    } catch (error) {
      this.#surroundings.emit(failed(error));
      return false;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  }

  wholeCsv(tableId: number): Promise<Blob> {
    return this.#live().link.call('wholeCsv', tableId);
  }

  forget(tableId: number): void {
    this.#life?.link.send('forget', tableId);
  }

  members(path: readonly string[] | 'chained'): Promise<string[]> {
    return this.#live().link.call('members', path);
  }

  /** A kernel that has ended is not started again for this. */
  async vocabulary(): Promise<Vocabulary | undefined> {
    return this.#life?.link.call('vocabulary');
  }

  /** Its variables, views and caches go with it. */
  end(): void {
    this.#life?.end('The notebook was restarted.');
  }

  #live(): Life {
    if (this.#life) return this.#life;
    const { port1, port2 } = new MessageChannel();
    const thread = (spawn as Spawn)('kernel', port2);
    const { pass, dismiss } = this.#spark.admit(this.#name);
    const link = new Link<KernelService>(port1);
    const end = (reason: string): void => {
      if (this.#life?.link !== link) return;
      this.#life = undefined;
      thread.terminate();
      dismiss();
      port1.close();
      this.#onEnd();
      link.break(
        new PercikError(
          'ABORTED',
          `${reason} Its variables are lost: run the earlier cells again. Stored files are safe.`,
        ),
      );
    };
    serve(this.#surroundings, port1);
    link.send('start', moved(pass));
    void thread.died.then((cause) => end(`The notebook's thread failed (${cause}).`));
    return (this.#life = { link, end });
  }
}
