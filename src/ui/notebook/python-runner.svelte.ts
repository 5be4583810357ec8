import { PercikError } from '../../index.ts';
import type { Percik, Progress } from '../../index.ts';
import type { Surroundings, Vocabulary } from '../../notebook/interpreter.ts';
import type { PythonKernel } from '../../python/kernel.ts';
import type { PythonKnowledge } from '../editor/python.ts';
import type { Host } from '../shell/host.ts';
import { whyNoPython } from './python-here.ts';

type Completions = Awaited<ReturnType<PythonKnowledge['complete']>>;

/** A notebook's Python. None of its code is fetched until it is needed. */
export class PythonRunner {
  /** Of Python's download and start. */
  progress = $state.raw<Progress>();
  readonly #load: () => Promise<PythonKernel>;
  #loading: Promise<unknown> | undefined;
  #kernel: PythonKernel | undefined;
  #isWanted = false;
  #isRunning = false;

  constructor(
    spark: Percik,
    name: string,
    host: Host,
    surroundings: Surroundings,
    onEnd: () => void,
  ) {
    const progress = (now: Progress | undefined): void => void (this.progress = now);
    this.#load = async () => {
      const [{ PythonKernel }, { appSupply }] = await Promise.all([
        import('../../python/kernel.ts'),
        import('../python/supply.ts'),
      ]);
      return new PythonKernel(spark, name, appSupply(host), { ...surroundings, progress }, onEnd);
    };
  }

  /** What keeps Python from starting is told when a cell runs. */
  async warmUp(): Promise<void> {
    this.#isWanted = true;
    try {
      const kernel = await this.#loaded();
      if (this.#isWanted) await kernel.warmUp();
    } catch {
      this.progress = undefined;
    }
  }

  async run(kind: 'code' | 'sql', source: string, signal: AbortSignal): Promise<boolean> {
    const kernel = await this.#loaded();
    this.#isRunning = true;
    try {
      return await kernel.run(kind, source, signal);
    } finally {
      this.#isRunning = false;
    }
  }

  async wholeCsv(tableId: number): Promise<Blob> {
    const kernel = await this.#loaded();
    return (await kernel.call('percik.shell.tables:whole_csv', tableId)) as Blob;
  }

  forget(tableId: number): void {
    if (this.#kernel?.isAlive)
      this.#kernel.call('percik.shell.tables:forget', tableId).catch(() => undefined);
  }

  vocabulary(): Promise<Vocabulary | undefined> {
    return this.#ask('vocabulary', '');
  }

  complete(source: string, cursor: number): Promise<Completions> {
    return this.#ask('complete', source, cursor);
  }

  describe(source: string, cursor: number): Promise<string | undefined> {
    return this.#ask('describe', source, cursor);
  }

  end(): void {
    this.#isWanted = false;
    this.#kernel?.end();
    this.progress = undefined;
  }

  /** The editor's questions start no Python, and do not wait for a cell to end. */
  async #ask<Answer>(question: string, ...args: unknown[]): Promise<Answer | undefined> {
    if (!this.#kernel?.isAlive || this.#isRunning) return undefined;
    const answer = this.#kernel.call(`percik.shell.completion:${question}`, ...args);
    return ((await answer.catch(() => null)) ?? undefined) as Answer | undefined;
  }

  async #loaded(): Promise<PythonKernel> {
    const refusal = whyNoPython();
    if (refusal) throw new PercikError('UNSUPPORTED_ENVIRONMENT', refusal);
    this.#loading ??= this.#load().then(
      (kernel) => (this.#kernel = kernel),
      () => (this.#loading = undefined),
    );
    await this.#loading;
    if (this.#kernel) return this.#kernel;
    throw new PercikError(
      'NOT_FOUND',
      'Python could not be fetched. Check the connection, and reload the page.',
    );
  }
}
