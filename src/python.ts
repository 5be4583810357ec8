// The entry `percik/python`: PySpark programs on a running cluster.
import { checkOptions, invalidArgument } from './common/arguments.ts';
import { checkJobOptions } from './common/job-options.ts';
import type { Progress } from './common/job-options.ts';
import { SparkSession } from './client/spark-session.ts';
import { folderSupply } from './python/folder-supply.ts';
import type { PackageOptions } from './python/folder-supply.ts';
import type { PackageQuestion } from './python/packages/source.ts';
import { ProgramRunner } from './python/program-runner.ts';
import type { RunOptions } from './python/program-runner.ts';

export type { PackageOptions, PackageQuestion, Progress, RunOptions };
export { canRunPython } from './python/environment.ts';

export interface PythonOptions extends PackageOptions {
  /** The address of a served copy of the `pyodide` package. */
  readonly indexURL: string | URL;
  /** Tells how the download and the start are going. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Python {
  /**
   * Runs `source` as `__main__`, and resolves to what it printed. Variables last from one run to the
   * next. An exception rejects with a `PercikError` that holds the traceback.
   */
  run(source: string, options?: RunOptions): Promise<string>;
  /** Ends this Python, with its variables, views and caches. The cluster goes on. */
  stop(): Promise<void>;
}

/** Starts Python with Percik's own `pyspark`. `spark` is what `Percik.start()` gave. */
export async function startPython(spark: object, options: PythonOptions): Promise<Python> {
  if (!(spark instanceof SparkSession))
    throw invalidArgument(
      'startPython needs a running cluster. Give it what Percik.start() resolved to.',
    );
  checkOptions('startPython', options ?? {}, [
    'indexURL',
    'packagesURL',
    'consent',
    'distributionURL',
    'onProgress',
  ]);
  if (!options?.indexURL)
    throw invalidArgument(
      'startPython needs indexURL: the address of a served copy of the "pyodide" package.',
    );
  if (options.consent != null && typeof options.consent !== 'function')
    throw invalidArgument("startPython's consent must be a function that gives true or false.");
  const runner = new ProgramRunner(
    spark,
    folderSupply(options.indexURL, options),
    options.onProgress,
  );
  await runner.start();
  return {
    async run(source, runOptions = {}) {
      checkOptions('python.run', runOptions, ['signal', 'onOutput']);
      checkJobOptions('python.run', { signal: runOptions.signal });
      if (typeof source !== 'string')
        throw invalidArgument('python.run takes the text of a program.');
      return runner.run(source, runOptions);
    },
    stop: async () => runner.stop(),
  };
}
