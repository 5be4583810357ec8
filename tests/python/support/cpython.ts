// Runs our package on ordinary CPython against the real engine, for the libraries that no browser here can load.
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { loadedExtras } from '../../../src/engine/runtime/extras/extras.ts';
import { Bridge, SUSPENDED } from '../../../src/python/bridge.ts';
import { driverServices } from '../../../src/python/services/driver.ts';
import { executorServices } from '../../../src/python/services/executor.ts';

const ASKS = 0;

/** Named pipes can be read without an event loop, as an executor needs. See serve.py for the frames. */
class Interpreter {
  #child;
  #folder = mkdtempSync(join(tmpdir(), 'percik-python-'));
  #outgoing;
  #incoming;

  constructor(python) {
    const pipes = ['to', 'from'].map((name) => join(this.#folder, name));
    execFileSync('mkfifo', pipes);
    this.#child = spawn(python, [resolve('tests/python/support/serve.py'), ...pipes], {
      cwd: this.#folder,
      stdio: ['ignore', 'inherit', 'inherit'],
      env: { ...process.env, PYTHONPATH: resolve('python'), PYTHONHASHSEED: '0', TZ: 'UTC' },
    });
    this.#outgoing = openSync(pipes[0], 'w');
    this.#incoming = openSync(pipes[1], 'r');
  }

  /** Sends a message, and gives the next that comes. */
  exchange(message) {
    writeFileSync(this.#outgoing, new Uint32Array([ASKS, message.length]));
    writeFileSync(this.#outgoing, message);
    const [kind, length] = new Uint32Array(this.#read(8).buffer);
    return { isRequest: kind === ASKS, message: this.#read(length) };
  }

  end() {
    this.#child.kill();
    closeSync(this.#outgoing);
    closeSync(this.#incoming);
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #read(length) {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length;) {
      const count = readSync(this.#incoming, bytes, at, length - at, null);
      if (count === 0) throw new Error('Python has ended');
      at += count;
    }
    return bytes;
  }
}

/** The executors of a cluster in one thread share this one. It starts on first need. */
function startTaskPython(python) {
  const bridge = new Bridge(executorServices());
  let interpreter;
  loadedExtras().python = {
    call(entry, args) {
      interpreter ??= new Interpreter(python);
      let next = interpreter.exchange(bridge.callOf(entry, args));
      while (next.isRequest) next = interpreter.exchange(bridge.answerOrSuspend(next.message));
      const value = bridge.resultOf(next.message);
      return { isSuspended: value === SUSPENDED, value };
    },
    resume: () => bridge.resumable,
    heapBytes: () => 0,
  };
  return () => interpreter?.end();
}

export function startCPython(spark, python, emit) {
  const sample = () => Promise.reject(new Error('There are no samples here'));
  const bridge = new Bridge(driverServices({ spark, emit, sample }));
  const interpreter = new Interpreter(python);
  const endTaskPython = startTaskPython(python);
  return {
    async call(entry, ...args) {
      let next = interpreter.exchange(bridge.callOf(entry, args));
      while (next.isRequest) next = interpreter.exchange(await bridge.answer(next.message));
      return bridge.resultOf(next.message);
    },
    end() {
      interpreter.end();
      endTaskPython();
    },
  };
}
