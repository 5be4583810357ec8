// The script that gives an executor its Python. It runs in the executor's own thread, so a UDF can be
// called in the middle of any expression, and Python ends when the executor does.
import type { PyodideAPI } from 'pyodide';
import { PercikError } from '../common/errors.ts';
import { loadedExtras } from '../engine/runtime/extras/extras.ts';
import type { PythonHost, TaskPython } from '../engine/runtime/extras/extras.ts';
import { Link } from '../workers/link.ts';
import { Bridge, SUSPENDED } from './bridge.ts';
import { heapBytes, isFatal, startInterpreter } from './interpreter.ts';
import type { ProviderCalls } from './provider.ts';
import { executorServices } from './services/executor.ts';
import { executorPackages } from './services/packages.ts';

interface Life {
  readonly host: PythonHost;
  readonly pyodide: PyodideAPI;
  readonly bridge: Bridge;
  answer(message: Uint8Array): Uint8Array;
}

async function start(host: PythonHost): Promise<Life> {
  const provider = new Link<ProviderCalls>(await host.connect());
  const pyodide = await startInterpreter(provider, await provider.call('compiled'));
  const packages = executorPackages(provider, pyodide.pyimport('percik.packages').forget_missing);
  const bridge = new Bridge({ ...executorServices(), packages });
  const browser = pyodide.pyimport('percik.browser');
  browser.start_executor((request: Uint8Array) => bridge.answerOrSuspend(request));
  return { host, pyodide, bridge, answer: browser.answer };
}

class ExecutorPython implements TaskPython {
  #starting: Promise<Life> | undefined;
  #life: Life | undefined;

  call(entry: string, args: readonly unknown[]): ReturnType<TaskPython['call']> {
    if (!this.#life) return { isSuspended: true, value: undefined };
    const { host, bridge, answer } = this.#life;
    host.onBusy(true);
    try {
      const value = bridge.resultOf(answer(bridge.callOf(entry, args)));
      return { isSuspended: value === SUSPENDED, value };
    } catch (error) {
      if (!isFatal(error)) throw error;
      this.#life = this.#starting = undefined;
      throw new PercikError(
        'UDF_FAILED',
        `Python crashed on an executor (${String(error)}). Look for very deep recursion, or use less memory.`,
      );
    } finally {
      host.onBusy(false);
    }
  }

  async resume(host: PythonHost): Promise<void> {
    try {
      this.#life = await (this.#starting ??= start(host));
    } catch (error) {
      this.#starting = undefined;
      throw error;
    }
    await this.#life.bridge.resumable;
  }

  heapBytes(): number {
    return this.#life ? heapBytes(this.#life.pyodide) : 0;
  }
}

loadedExtras().python = new ExecutorPython();
