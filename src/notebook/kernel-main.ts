// The script of a notebook's worker: one more client of the page's cluster.
import type { Connection } from '../client/connection.ts';
import type { Pass } from '../client/spark-session.ts';
import '../workers/late.ts';
import { Link, serve } from '../workers/link.ts';
import { onGreeting } from '../workers/threads.ts';
import { guestSession } from './guest-session.ts';
import { Interpreter } from './interpreter.ts';
import type { Surroundings, Vocabulary } from './interpreter.ts';
import { failed } from './outputs.ts';

export class KernelService {
  readonly #page: Link<Surroundings>;
  #connection!: Connection;
  #interpreter!: Interpreter;
  #running: AbortController | undefined;

  constructor(page: Link<Surroundings>) {
    this.#page = page;
  }

  start(pass: Pass): void {
    const page = this.#page;
    const sample = (name: string): Promise<string> => page.call('sample', name);
    const { connection, spark } = guestSession(pass, sample);
    this.#connection = connection;
    const interpreter = new Interpreter(spark, {
      emit: (output, tableId) => page.send('emit', output, tableId),
      sample,
    });
    this.#interpreter = interpreter;
    for (const level of ['log', 'info', 'warn', 'error', 'debug', 'table'] as const)
      console[level] = (...values: unknown[]) => interpreter.print(...values);
    // A mistake in a callback, or in a promise that no one awaits, is shown and ends nothing.
    const report = (event: Event, error: unknown): void => {
      event.preventDefault();
      page.send('emit', failed(error));
    };
    addEventListener('error', (event) => report(event, event.error));
    addEventListener('unhandledrejection', (event) => report(event, event.reason));
  }

  async run(kind: 'code' | 'sql', source: string): Promise<boolean> {
    const { signal } = (this.#running = new AbortController());
    this.#connection.ambient = signal;
    try {
      return await this.#interpreter.run(kind, source, signal);
    } finally {
      this.#connection.ambient = undefined;
    }
  }

  interrupt(): void {
    this.#running?.abort();
  }

  wholeCsv(tableId: number): Promise<Blob> {
    return this.#interpreter.wholeCsv(tableId);
  }

  forget(tableId: number): void {
    this.#interpreter.forget(tableId);
  }

  members(path: readonly string[] | 'chained'): string[] {
    return this.#interpreter.members(path);
  }

  vocabulary(): Promise<Vocabulary> {
    return this.#interpreter.vocabulary();
  }
}

onGreeting(({ port }) => serve(new KernelService(new Link(port)), port));
