import type { SparkSession } from '../client/spark-session.ts';
import { invalidArgument } from '../common/arguments.ts';
import { abortedError, PercikError } from '../common/errors.ts';
import type { ErrorCode } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import type { Output } from '../notebook/cells.ts';
import { textOf } from '../notebook/ipynb.ts';
import { PythonKernel } from './kernel.ts';
import type { PythonSupply } from './supply.ts';

export interface RunOptions {
  /** Stops the program, as Ctrl+C would. Its variables are kept. */
  readonly signal?: AbortSignal;
  /** Gets each output as it comes, in Jupyter's form: printed text, notes, figures and errors. */
  readonly onOutput?: (output: Readonly<Record<string, unknown>>) => void;
}

function errorOf({ traceback, percik_code }: Output): PercikError {
  const code = (percik_code ?? 'PYTHON_EXCEPTION') as ErrorCode;
  return new PercikError(code, (traceback as string[]).join('\n'));
}

/** Runs whole programs in one Python, one after another. */
export class ProgramRunner {
  readonly #kernel: PythonKernel;
  #onOutput: (output: Output) => void = () => {};
  #queue: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  constructor(
    spark: SparkSession,
    supply: PythonSupply,
    onProgress?: (progress: Progress) => void,
  ) {
    this.#kernel = new PythonKernel(
      spark,
      'python',
      supply,
      {
        emit: (output) => this.#onOutput(output),
        progress: (progress) => onProgress?.(progress ?? { fraction: 1, message: 'Done' }),
        sample: () => Promise.reject(invalidArgument('The samples come with the app alone.')),
      },
      () => {},
    );
  }

  start(): Promise<void> {
    return this.#kernel.warmUp();
  }

  run(source: string, options: RunOptions): Promise<string> {
    const printed = this.#queue.then(() => this.#runNow(source, options));
    this.#queue = printed.catch(() => undefined);
    return printed;
  }

  stop(): void {
    this.#isStopped = true;
    this.#kernel.end();
  }

  async #runNow(source: string, options: RunOptions): Promise<string> {
    const { signal = new AbortController().signal, onOutput } = options;
    if (this.#isStopped)
      throw invalidArgument('This Python has been stopped. Start another with startPython().');
    const printed: string[] = [];
    let failure: Output | undefined;
    this.#onOutput = (output) => {
      if (output.name === 'stdout') printed.push(textOf(output.text));
      if (output.output_type === 'error') failure = output;
      if (onOutput) onOutput(output);
      else if (output.name === 'stderr') console.warn(textOf(output.text).trimEnd());
    };
    if (await this.#kernel.run('program', source, signal)) return printed.join('');
    if (!failure || (signal.aborted && failure.ename === 'KeyboardInterrupt')) throw abortedError();
    throw errorOf(failure);
  }
}
