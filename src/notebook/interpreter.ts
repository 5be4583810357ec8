import type { SparkSession } from '../client/spark-session.ts';
import { abortedError, PercikError } from '../common/errors.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { Window } from '../engine/expressions/window-spec.ts';
import * as functions from '../engine/api/functions.ts';
import * as types from '../engine/api/types.ts';
import * as ml from '../ml/index.ts';
import * as ops from '../ops/index.ts';
import type { Output } from './cells.ts';
import { watcher } from './column-operators.ts';
import { compileCell } from './compile-cell.ts';
import { describe } from './describe.ts';
import { chartMakers } from './display.ts';
import { Displayer } from './displayer.ts';
import { membersOf } from './members.ts';
import { failed, printed, warned } from './outputs.ts';

export interface Surroundings {
  /** Takes each output, as it comes. A table that is cut short comes with the id for `wholeCsv`. */
  emit(output: Output, tableId?: number): void;
  /** Stores a bundled data set, and gives its path. */
  sample(name: string): Promise<string>;
}

/** What the editor can offer. */
export interface Vocabulary {
  readonly columns: readonly string[];
  readonly tables: Readonly<Record<string, readonly string[]>>;
}

const MOST_PRINTED = 200_000;
const MOST_PRINTS = 2000;

/** Runs one notebook's cells, which share their variables. */
export class Interpreter {
  readonly #spark: SparkSession;
  readonly #surroundings: Surroundings;
  readonly #scope: Record<string, unknown>;
  readonly #displayer: Displayer;
  #signal: AbortSignal | undefined;
  #printing = { characters: 0, times: 0, last: '' };

  constructor(spark: SparkSession, surroundings: Surroundings) {
    this.#spark = spark;
    this.#surroundings = surroundings;
    this.#displayer = new Displayer((output, tableId) => surroundings.emit(output, tableId));
    const print = (...values: unknown[]): void => this.print(...values);
    this.#scope = Object.assign(Object.create(null) as Record<string, unknown>, {
      spark,
      sc: spark.sparkContext,
      F: functions,
      ml,
      ops,
      types,
      Window,
      percik: { functions, ml, ops, types, Window, PercikError },
      chart: chartMakers(spark),
      sample: surroundings.sample,
      display: (value: unknown) => this.#displayer.show(value),
      sleep: (millis: number) => this.#sleep(millis),
      print,
    });
  }

  print(...values: unknown[]): void {
    const printing = this.#printing;
    const isFull = (): boolean =>
      printing.characters > MOST_PRINTED || printing.times > MOST_PRINTS;
    if (isFull()) return;
    printing.last = values.map(describe).join(' ');
    printing.characters += printing.last.length;
    printing.times++;
    const notice = isFull() ? '[That is all that a cell may print.]\n' : '';
    this.#surroundings.emit(printed(`${printing.last.slice(0, MOST_PRINTED)}\n${notice}`));
  }

  /** Returns whether it ran to its end. */
  async run(kind: 'code' | 'sql', source: string, signal?: AbortSignal): Promise<boolean> {
    this.#signal = signal;
    this.#printing = { characters: 0, times: 0, last: '' };
    try {
      if (!source.trim()) return true;
      const value = await (kind === 'sql' ? this.#query(source) : this.#evaluate(source));
      // `show` and its like both print their text and return it.
      if (value !== this.#printing.last) await this.#displayer.show(value);
      return true;
    } catch (error) {
      this.#surroundings.emit(failed(error));
      return false;
    }
  }

  wholeCsv(tableId: number): Promise<Blob> {
    return this.#displayer.wholeCsv(tableId);
  }

  forget(tableId: number): void {
    this.#displayer.forget(tableId);
  }

  /** The members of what a path of names leads to; for no path, the variables. It calls nothing. */
  members(path: readonly string[] | 'chained'): string[] {
    if (path === 'chained') {
      const [table, rdd] = [this.#spark.range(0), this.#spark.sparkContext.parallelize([])];
      return [...new Set([table, table.col('id'), table.groupBy('id'), rdd].flatMap(membersOf))];
    }
    try {
      const root = path.length === 0 || path[0] in this.#scope ? this.#scope : globalThis;
      return membersOf(
        path.reduce<unknown>((value, name) => (value as Record<string, unknown>)[name], root),
      );
    } catch {
      return [];
    }
  }

  async vocabulary(): Promise<Vocabulary> {
    // Reading a file is a job, and the latest job should be the one that the user's cell ran.
    const tables = await this.#spark.columnsByName('', { glances: false });
    const held = Object.values(this.#scope).flatMap((value) =>
      value instanceof DataFrame ? value.columns : [],
    );
    return { tables, columns: [...new Set([...held, ...Object.values(tables).flat()])] };
  }

  /** SQL has no way to ask for a table's warnings, so they are shown. */
  async #query(source: string): Promise<DataFrame> {
    const table = await this.#spark.sql(source);
    for (const warning of table.warnings) this.#surroundings.emit(warned(warning));
    return table;
  }

  #evaluate(source: string): Promise<unknown> {
    const { names, run } = compileCell(source);
    for (const name of names) this.#scope[name] ??= undefined;
    return run(
      this.#scope,
      watcher((message) => this.#surroundings.emit(warned(message))),
    );
  }

  #sleep(millis: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(abortedError());
      if (this.#signal?.aborted) stop();
      this.#signal?.addEventListener('abort', stop);
      setTimeout(resolve, millis);
    });
  }
}
