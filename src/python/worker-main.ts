// The script of the worker that runs users' Python: one more client of the page's cluster.
import { pyodideVersion, sha256, zips } from 'virtual:compiled-python';
import type { Pass } from '../client/spark-session.ts';
import { guestSession } from '../notebook/guest-session.ts';
import type { Surroundings } from '../notebook/interpreter.ts';
import '../workers/late.ts';
import { Link, serve } from '../workers/link.ts';
import { onGreeting } from '../workers/threads.ts';
import { Bridge } from './bridge.ts';
import { isFatal, startInterpreter } from './interpreter.ts';
import { Interrupts } from './interrupts.ts';
import type { Compiled, ProviderCalls } from './provider.ts';
import { driverServices } from './services/driver.ts';
import { driverPackages } from './services/packages.ts';

/** Every browser that has stack switching has this too. */
const Bytes = Uint8Array as unknown as { fromBase64(text: string): Uint8Array };

function compiled(): Compiled {
  const decoded = Object.entries(zips).map(([path, zip]) => [path, Bytes.fromBase64(zip)] as const);
  return { pyodideVersion, sha256, zips: Object.fromEntries(decoded) };
}

export class PythonService {
  readonly #page: Link<Surroundings>;
  #bridge!: Bridge;
  #interrupts!: Interrupts;
  #answer!: (message: Uint8Array) => Promise<Uint8Array>;

  constructor(page: Link<Surroundings>) {
    this.#page = page;
  }

  async start(pass: Pass, providerPort: MessagePort): Promise<void> {
    const page = this.#page;
    const provider = new Link<ProviderCalls>(providerPort);
    const code = compiled();
    provider.send('keepCompiled', code);
    const sample = (name: string): Promise<string> => page.call('sample', name);
    const { connection, spark } = guestSession(pass, sample);
    // `show` and its like print their text as well as return it, but here it is Python that prints.
    console.log = () => {};
    const pyodide = await startInterpreter(provider, code);
    const emit: Surroundings['emit'] = (output, tableId) => page.send('emit', output, tableId);
    const bridge = new Bridge({
      ...driverServices({ spark, emit, sample }),
      packages: driverPackages(provider),
    });
    const interrupts = new Interrupts(connection);
    const browser = pyodide.pyimport('percik.browser');
    browser.start_driver(
      (request: Uint8Array) => bridge.answer(request),
      (millis: number) => interrupts.pause(millis),
      () => interrupts.noteDelivered(),
    );
    pyodide.setInterruptBuffer(interrupts.signals);
    const { answer } = browser;
    this.#answer = (message) => answer.callPromising(message);
    this.#bridge = bridge;
    this.#interrupts = interrupts;
  }

  /** Calls a Python function, named as `module:function`. The page makes one such call at a time. */
  async call(entry: string, args: readonly unknown[]): Promise<unknown> {
    this.#interrupts.reset();
    try {
      return this.#bridge.resultOf(await this.#answer(this.#bridge.callOf(entry, args)));
    } catch (error) {
      // The page ends a worker that has an uncaught error.
      if (isFatal(error)) return new Promise(() => reportError(error));
      throw error;
    }
  }

  interrupt(): void {
    this.#interrupts.request();
  }
}

onGreeting(({ port }) => serve(new PythonService(new Link(port)), port));
