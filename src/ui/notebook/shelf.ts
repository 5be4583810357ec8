import { notebooks } from 'virtual:bundled';
import type { Percik } from '../../index.ts';
import { fromMarkdown } from '../../notebook/cells.ts';
import { fromIpynb } from '../../notebook/ipynb.ts';
import { Kernel } from '../../notebook/kernel.ts';
import { LESSONS } from '../../notebook/lessons/index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { LESSON_FOLDER, NotebookFile } from './notebook-file.ts';
import { OpenNotebook } from './open-notebook.svelte.ts';

/** A lesson, or a notebook that the site was built with. */
export interface Bundled {
  readonly path: string;
  readonly title: string;
  open(): Notebook | Promise<Notebook>;
}

export const OWN_LESSONS: readonly Bundled[] = LESSONS.map(({ id, title, open }, i) => ({
  path: `${LESSON_FOLDER}/${id}.ipynb`,
  title: `${i + 1}. ${title}`,
  open,
}));

export const COURSE: readonly Bundled[] = Object.entries(notebooks).map(([name, load]) => {
  const title = name.replace(/\.\w+$/, '');
  async function open(): Promise<Notebook> {
    const text = await (await load()).text();
    return name.endsWith('.md') ? fromMarkdown(text) : fromIpynb(text, name);
  }
  return { path: `${LESSON_FOLDER}/course/${title}.ipynb`, title, open };
});

export function lessonAt(path: string): Bundled | undefined {
  return [...OWN_LESSONS, ...COURSE].find((lesson) => lesson.path === path);
}

/** The notebooks that are open. */
export class Shelf {
  readonly #opened = new Set<OpenNotebook>();
  readonly #watching = new AbortController();
  #last: OpenNotebook | undefined;
  #opening: Promise<unknown> = Promise.resolve();

  constructor(private readonly spark: Percik) {
    const warn = (event: Event): void => {
      if ([...this.#opened].some(({ isSaved }) => !isSaved)) event.preventDefault();
    };
    addEventListener('beforeunload', warn, { signal: this.#watching.signal });
  }

  /** So that coming back from another page finds the same notebook. */
  get lastPath(): string {
    return (this.#last?.file ?? COURSE[0] ?? OWN_LESSONS[0]).path;
  }

  /** Opening runs nothing. Calls take turns, so that one file is never open twice. */
  async open(path: string): Promise<OpenNotebook> {
    const opening = this.#opening.then(() => this.#open(path));
    this.#opening = opening.catch(() => undefined);
    this.#last = await opening;
    return opening;
  }

  /** A lesson is stored only once it has been changed or run. */
  async #open(path: string): Promise<OpenNotebook> {
    await Promise.all([Kernel.prepare(), this.spark.loadLate()]);
    const earlier = [...this.#opened].find(({ file }) => file.path === path);
    if (
      earlier &&
      (!earlier.isSaved || earlier.queue.length > 0 || !(await earlier.file.hasChanged()))
    )
      return earlier;
    if (earlier) await this.close(earlier);
    const [file, lesson] = [new NotebookFile(this.spark, path), lessonAt(path)];
    const isPristine = lesson && !(await this.spark.fs.exists(path));
    const notebook = new OpenNotebook(file, await (isPristine ? lesson.open() : file.read()));
    this.#opened.add(notebook);
    return notebook;
  }

  async close(notebook: OpenNotebook): Promise<void> {
    this.#opened.delete(notebook);
    if (this.#last === notebook) this.#last = undefined;
    await notebook.close();
  }

  async closeAll(): Promise<void> {
    this.#watching.abort();
    await Promise.all([...this.#opened].map((notebook) => this.close(notebook)));
  }
}
