// A busy worker hears no message, and there is no shared memory to signal it through. So busy Python
// pauses now and then, and looks whether Stop has been pressed. Its variables then survive the Stop.
import type { Connection } from '../client/connection.ts';

const BUSY_MILLIS = 100;
/** The signal for which `percik/browser.py` pauses. */
const SIGUSR1 = 10;

export class Interrupts {
  readonly #connection: Connection;
  #calls = new AbortController();
  #nextPause = 0;

  /** Pyodide reads the first entry of this every few instructions, and raises the signal that it finds. */
  readonly signals = Object.defineProperty({}, 0, {
    get: () => {
      if (Date.now() < this.#nextPause) return 0;
      this.#nextPause = Date.now() + BUSY_MILLIS;
      return SIGUSR1;
    },
    set() {},
  }) as Int32Array;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.reset();
  }

  /** Stops the calls that are under way, and those that follow until Python has heard. */
  request(): void {
    this.#calls.abort();
  }

  /** Python has raised KeyboardInterrupt, and what it does to clear up may use the cluster again. */
  noteDelivered(): void {
    this.#calls = new AbortController();
    this.#connection.ambient = this.#calls.signal;
  }

  reset(): void {
    this.noteDelivered();
    this.#nextPause = Date.now() + BUSY_MILLIS;
  }

  /** Lets messages in for so long, or until a Stop. Gives whether there is one. */
  pause(millis: number): Promise<boolean> {
    const { signal } = this.#calls;
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
        resolve(signal.aborted);
      };
      const timer = setTimeout(end, signal.aborted ? 0 : millis);
      signal.addEventListener('abort', end);
    });
  }
}
