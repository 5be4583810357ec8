import { SvelteMap } from 'svelte/reactivity';
import type { DataFrame, PercikError } from '../../index.ts';
import { exactRows } from '../../notebook/exact-rows.ts';
import type { ExactCell } from '../../notebook/exact-rows.ts';
import { exactText, widestOf } from '../parts/labels.ts';
import { profileOf } from './profile.ts';
import type { Profile } from './profile.ts';

const PAGE_ROWS = 200;
const KEPT_PAGES = 20;

export const FONT_SIZE = 13;
/** In characters. Any number fits. */
export const LONGEST_CELL = 48;

export type Span = readonly [start: number, end: number];

/** Fetches the part of a table that is in view: one request at a time, and rows before profiles. */
export class GridSource {
  readonly profiles = new SvelteMap<number, Profile>();
  error = $state<string>();
  /** Of each column's widest cell so far, in pixels. They only grow, so that scrolling stays steady. */
  widths = $state.raw<readonly number[]>([]);
  readonly #pages = new SvelteMap<number, ExactCell[][]>();
  readonly #table: DataFrame;
  readonly #controller = new AbortController();
  #wanted = { pages: [] as number[], profiles: [] as number[] };
  #isBusy = false;

  constructor(table: DataFrame) {
    this.#table = table.toDF(table.columns.map((_, i) => `c${i}`));
  }

  row(index: number): ExactCell[] | undefined {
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

  #keep(page: number, rows: ExactCell[][]): void {
    this.#pages.set(page, rows);
    if (this.#pages.size > KEPT_PAGES) this.#pages.delete([...this.#pages.keys()][0]);
    this.widths = this.#table.columns.map((_, column) => {
      const texts = rows.map((row) => exactText(row[column]).slice(0, LONGEST_CELL + 1));
      return Math.max(this.widths[column] ?? 0, widestOf(texts, FONT_SIZE));
    });
  }

  async #load(): Promise<void> {
    const { signal } = this.#controller;
    this.#isBusy = true;
    try {
      for (;;) {
        const page = this.#wanted.pages.find((each) => !this.#pages.has(each));
        const column = this.#wanted.profiles.find((each) => !this.profiles.has(each));
        if (page !== undefined) {
          const rest = this.#table.offset(page * PAGE_ROWS);
          this.#keep(page, await exactRows(rest, PAGE_ROWS, { signal }));
        } else if (column !== undefined) {
          this.profiles.set(column, await profileOf(this.#table.select(`c${column}`), { signal }));
        } else return;
        this.error = undefined;
      }
    } catch (error) {
      if (!signal.aborted) this.error = (error as PercikError).message;
    } finally {
      this.#isBusy = false;
    }
  }
}
