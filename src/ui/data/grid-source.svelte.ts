import { SvelteMap } from 'svelte/reactivity';
import type { Cell, DataFrame, PercikError } from '../../index.ts';
import { profileOf } from './profile.ts';
import type { Profile } from './profile.ts';

const PAGE_ROWS = 200;
const KEPT_PAGES = 20;

export type Span = readonly [start: number, end: number];

/** Fetches the part of a table that is in view: one request at a time, and rows before profiles. */
export class GridSource {
  readonly profiles = new SvelteMap<number, Profile>();
  error = $state<string>();
  readonly #pages = new SvelteMap<number, Cell[][]>();
  readonly #table: DataFrame;
  readonly #controller = new AbortController();
  #wanted = { pages: [] as number[], profiles: [] as number[] };
  #isBusy = false;

  constructor(table: DataFrame) {
    this.#table = table.toDF(table.columns.map((_, i) => `c${i}`));
  }

  row(index: number): Cell[] | undefined {
    return this.#pages.get(Math.floor(index / PAGE_ROWS))?.[index % PAGE_ROWS];
  }

  show(rows: Span, profiled: readonly number[]): void {
    this.#wanted = {
      pages: [rows[0], Math.max(0, rows[1] - 1)].map((row) => Math.floor(row / PAGE_ROWS)),
      profiles: [...profiled],
    };
    if (!this.#isBusy) void this.#load();
  }

  close(): void {
    this.#controller.abort();
  }

  async #load(): Promise<void> {
    const { signal } = this.#controller;
    this.#isBusy = true;
    try {
      for (;;) {
        const page = this.#wanted.pages.find((each) => !this.#pages.has(each));
        const column = this.#wanted.profiles.find((each) => !this.profiles.has(each));
        if (page !== undefined) {
          const rows = await this.#table.offset(page * PAGE_ROWS).take(PAGE_ROWS, { signal });
          this.#pages.set(page, rows.map(Object.values));
          if (this.#pages.size > KEPT_PAGES) this.#pages.delete([...this.#pages.keys()][0]);
        } else if (column !== undefined) {
          this.profiles.set(column, await profileOf(this.#table.select(`c${column}`), { signal }));
        } else return;
      }
    } catch (error) {
      if (!signal.aborted) this.error = (error as PercikError).message;
    } finally {
      this.#isBusy = false;
    }
  }
}
