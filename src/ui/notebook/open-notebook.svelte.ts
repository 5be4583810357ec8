import { SvelteMap } from 'svelte/reactivity';
import { PercikError } from '../../index.ts';
import type { Percik } from '../../index.ts';
import { newCell } from '../../notebook/cells.ts';
import type { Cell, CellKind, Notebook, Output } from '../../notebook/cells.ts';
import type { Surroundings, Vocabulary } from '../../notebook/interpreter.ts';
import { Kernel } from '../../notebook/kernel.ts';
import { declaredLanguage, inLanguage, languageOf } from '../../notebook/language.ts';
import type { Language, Metadata } from '../../notebook/language.ts';
import { appended, failed, printed } from '../../notebook/outputs.ts';
import { samplePath, storeIfSample } from '../data/workspace.ts';
import { runShell } from '../parts/disk.ts';
import { askingBeforeUnload, whileBusy } from '../parts/task.svelte.ts';
import type { Host } from '../shell/host.ts';
import { titleOf } from './notebook-file.ts';
import type { NotebookFile } from './notebook-file.ts';
import { whyNoPython } from './python-here.ts';
import { PythonRunner } from './python-runner.svelte.ts';

const SAVE_MILLIS = 500;

/** A notebook being edited and run. It outlives its page, so a cell goes on while the user watches the cluster. */
export class OpenNotebook {
  /** Where it is stored. A rename changes that, and so does a conflict with another tab. */
  path = $state('');
  cells = $state.raw<readonly Cell[]>([]);
  selected = $state('');
  /** The cell that is running, and then those that wait. */
  queue = $state.raw<readonly string[]>([]);
  /** The cell whose failure kept others from running, until the page has shown it. */
  stoppedAt = $state<string>();
  vocabulary = $state.raw<Vocabulary>({ columns: [], tables: {} });
  isSaved = $state(true);
  /** What the user should know about its file. */
  trouble = $state('');
  metadata = $state.raw<Metadata>({});
  /** Nothing if it is one that cannot run here. */
  readonly language = $derived(languageOf(this.metadata));
  readonly typescript: Kernel;
  readonly python: PythonRunner;
  readonly #spark: Percik;
  readonly #deleted: [number, Cell][] = [];
  /** The outputs that are cut short, and whose whole table the kernel has. */
  readonly #tableIds = new SvelteMap<Output, number>();
  #running: AbortController | undefined;
  /** The cell that ran last, which also gets what comes late. */
  #speaker = '';
  #count = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #saving: Promise<void> = Promise.resolve();

  constructor(
    readonly file: NotebookFile,
    { cells, metadata }: Notebook,
    host: Host,
  ) {
    const spark = (this.#spark = file.spark);
    this.cells = cells.length > 0 ? cells : [newCell('code')];
    this.selected = this.cells[0].id;
    this.metadata = metadata;
    this.path = file.path;
    const surroundings: Surroundings = {
      emit: (output, tableId) => this.#emit(output, tableId),
      sample: (name) => storeIfSample(spark, samplePath(name)).then(() => samplePath(name)),
    };
    const name = titleOf(file.path);
    const onEnd = (): void => {
      this.#tableIds.clear();
      // A traceback names a cell by its place among the runs since Python started.
      this.#count = 0;
    };
    this.typescript = new Kernel(spark, name, surroundings, onEnd);
    this.python = new PythonRunner(spark, name, host, surroundings, onEnd);
    // The kernel starts with the first cell that runs, but stored tables can be completed before.
    const empty = this.vocabulary;
    spark.columnsByName().then(
      (tables) => {
        if (this.vocabulary === empty) this.vocabulary = { ...empty, tables };
      },
      () => undefined,
    );
  }

  get index(): number {
    return this.cells.findIndex(({ id }) => id === this.selected);
  }

  /** What runs its cells. Where Python cannot, SQL cells still run. */
  get #kernel(): Kernel | PythonRunner {
    return this.#runsPython ? this.python : this.typescript;
  }

  get #runsPython(): boolean {
    return this.language === 'Python' && !whyNoPython();
  }

  /** Starts Python ahead of the first cell. */
  warmUp(): void {
    if (this.#runsPython) void this.python.warmUp();
  }

  /** Python takes much memory, so one that was started for nothing is ended. */
  coolDown(): void {
    if (this.#count === 0) this.python.end();
  }

  /** The cells stay as they are, and the variables are lost. */
  changeLanguage(language: Language): void {
    this.#end();
    this.metadata = inLanguage(language, this.metadata);
    this.#set([...this.cells]);
  }

  edit(id: string, change: Partial<Cell>): void {
    this.#set(this.cells.map((cell) => (cell.id === id ? { ...cell, ...change } : cell)));
  }

  convert(kind: CellKind): void {
    if (this.cells[this.index].kind !== kind)
      this.edit(this.selected, { kind, outputs: [], count: null });
  }

  select(index: number): void {
    this.selected = this.cells[Math.max(0, Math.min(index, this.cells.length - 1))].id;
  }

  insert(index: number, cell = newCell('code')): void {
    this.#set(this.cells.toSpliced(index, 0, cell));
    this.selected = cell.id;
  }

  remove(): void {
    const { index, cells } = this;
    this.#deleted.push([index, cells[index]]);
    this.#set(cells.length > 1 ? cells.toSpliced(index, 1) : [newCell('code')]);
    this.select(index);
  }

  undoRemove(): void {
    const last = this.#deleted.pop();
    if (last) this.insert(...last);
  }

  move(by: number): void {
    const { index, cells } = this;
    if (cells[index + by])
      this.#set(cells.with(index, cells[index + by]).with(index + by, cells[index]));
  }

  /** Cells run one at a time. A failure or Stop drops those that wait. */
  async run(cells: readonly Cell[]): Promise<void> {
    const isIdle = this.queue.length === 0;
    const runnable = cells.filter(
      ({ id, kind }) => kind !== 'markdown' && kind !== 'raw' && !this.queue.includes(id),
    );
    this.queue = [...this.queue, ...runnable.map(({ id }) => id)];
    if (!isIdle) return;
    await askingBeforeUnload(() => whileBusy(() => this.#runQueue()));
    this.vocabulary = (await this.#kernel.vocabulary().catch(() => undefined)) ?? this.vocabulary;
  }

  /** What fetches all the rows of a table that is cut short, while the kernel has it. */
  wholeCsvOf(output: Output): (() => Promise<Blob>) | undefined {
    const tableId = this.#tableIds.get(output);
    return tableId === undefined ? undefined : () => this.#kernel.wholeCsv(tableId);
  }

  stop(): void {
    this.#running?.abort();
  }

  restart(): void {
    this.#end();
    this.warmUp();
  }

  save(): Promise<void> {
    clearTimeout(this.#timer);
    return (this.#saving = this.#saving.then(async () => {
      if (this.isSaved) return;
      const { cells, metadata, file } = this;
      try {
        const hasMoved = await file.write({ cells, metadata });
        this.path = file.path;
        if (hasMoved)
          this.trouble = `Another tab changed this notebook too. Both are kept: yours is now "${titleOf(file.path)}".`;
        else if (this.trouble.startsWith('Not saved')) this.trouble = '';
        this.isSaved = cells === this.cells;
      } catch (error) {
        this.trouble = `Not saved: click Export to keep your work. ${(error as Error).message}`;
      }
    }));
  }

  /** It takes its turn among the saves, since one that overlapped would bring the old name back. */
  async rename(title: string): Promise<void> {
    const renaming = this.save().then(() => this.file.rename(title));
    this.#saving = renaming.catch(() => undefined);
    await renaming;
    this.path = this.file.path;
    if (this.isSaved) this.trouble = '';
  }

  /** Saves what is pending, and lets go of the kernel. */
  async close(): Promise<void> {
    this.#speaker = '';
    this.#end();
    await this.save();
  }

  #end(): void {
    this.stop();
    this.#kernel.end();
    this.#count = 0;
  }

  #checkLanguage(): void {
    const refusal = this.language
      ? this.language === 'Python' && whyNoPython()
      : `This cell is in ${declaredLanguage(this.metadata)}, which cannot run here. Rewrite it, and choose its new language above.`;
    if (refusal) throw new PercikError('UNSUPPORTED_ENVIRONMENT', refusal);
  }

  async #runQueue(): Promise<void> {
    while (this.queue.length > 0) {
      const [id] = this.queue;
      const hasEnded = await this.#runCell(id);
      if (!hasEnded && this.queue.length > 1 && !this.#running?.signal.aborted) this.stoppedAt = id;
      this.queue = hasEnded ? this.queue.slice(1) : [];
    }
  }

  async #runCell(id: string): Promise<boolean> {
    const cell = this.cells.find((other) => other.id === id);
    if (!cell) return true;
    const { signal } = (this.#running = new AbortController());
    this.#speaker = id;
    for (const output of cell.outputs) this.#forget(output);
    this.edit(id, { outputs: [], count: ++this.#count });
    try {
      if (cell.kind === 'code') this.#checkLanguage();
      if (cell.kind === 'code' || cell.kind === 'sql')
        return (await this.#kernel.run(cell.kind, cell.source, signal)) && !signal.aborted;
      // Python's shell shares its working folder, and passes over set-up commands.
      if (this.#runsPython)
        return (await this.python.run('code', `%%sh\n${cell.source}`, signal)) && !signal.aborted;
      for (const line of cell.source.split('\n').filter((text) => !/^\s*(#|$)/.test(text))) {
        const text = await runShell(this.#spark, line, signal);
        if (text) this.#emit(printed(text));
      }
      return true;
    } catch (error) {
      this.#emit(failed(error));
      return false;
    }
  }

  #forget(output: Output): void {
    const tableId = this.#tableIds.get(output);
    if (tableId !== undefined) this.#kernel.forget(tableId);
    this.#tableIds.delete(output);
  }

  #emit(output: Output, tableId?: number): void {
    if (tableId !== undefined) this.#tableIds.set(output, tableId);
    const cell = this.cells.find(({ id }) => id === this.#speaker);
    if (cell) this.edit(cell.id, { outputs: appended(cell.outputs, output) });
  }

  #set(cells: readonly Cell[]): void {
    this.cells = cells;
    this.isSaved = false;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.save(), SAVE_MILLIS);
  }
}
