import { notebooks } from 'virtual:bundled';
import type { Percik } from '../../index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { readNotebook, stemOf } from '../../notebook/importing/read.ts';
import { Kernel } from '../../notebook/kernel.ts';
import type { Language } from '../../notebook/language.ts';
import { LESSONS } from '../../notebook/lessons/index.ts';
import type { Host } from '../shell/host.ts';
import { LESSON_FOLDER, NotebookFile } from './notebook-file.ts';
import { OpenNotebook } from './open-notebook.svelte.ts';
import { usualLanguage } from './python-here.ts';

/** A lesson, or a notebook that the site was built with. */
export interface Bundled {
  readonly path: string;
  readonly title: string;
  open(): Notebook | Promise<Notebook>;
}

function lessonsIn(language: Language, folder: string): Bundled[] {
  return LESSONS[language].map(({ id, title, open }, i) => ({
    path: `${folder}/${id}.ipynb`,
    title: `${i + 1}. ${title}`,
    open,
  }));
}

export const OWN_LESSONS: Readonly<Record<Language, readonly Bundled[]>> = {
  Python: lessonsIn('Python', `${LESSON_FOLDER}/python`),
  TypeScript: lessonsIn('TypeScript', LESSON_FOLDER),
};

export const COURSE: readonly Bundled[] = Object.entries(notebooks).map(([name, load]) => {
  const title = stemOf(name);
  const open = async (): Promise<Notebook> => readNotebook(await (await load()).text(), name);
  return { path: `${LESSON_FOLDER}/course/${title}.ipynb`, title, open };
});

export function lessonAt(path: string): Bundled | undefined {
  const lessons = [...OWN_LESSONS.Python, ...OWN_LESSONS.TypeScript, ...COURSE];
  return lessons.find((lesson) => lesson.path === path);
}

/** The path of the same lesson in a language. Nothing for a notebook that is none of the five. */
export function translationOf(path: string, language: Language): string | undefined {
  const lesson = Object.values(OWN_LESSONS)
    .flat()
    .find((each) => each.path === path);
  return OWN_LESSONS[language].find(({ title }) => title === lesson?.title)?.path;
}

/** The notebooks that are open. */
export class Shelf {
  readonly #opened = new Set<OpenNotebook>();
  readonly #watching = new AbortController();
  #last: OpenNotebook | undefined;
  #opening: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly spark: Percik,
    private readonly host: Host,
  ) {
    const warn = (event: Event): void => {
      if ([...this.#opened].some(({ isSaved }) => !isSaved)) event.preventDefault();
    };
    addEventListener('beforeunload', warn, { signal: this.#watching.signal });
  }

  /** So that coming back from another page finds the same notebook. */
  get lastPath(): string {
    return (this.#last?.file ?? COURSE[0] ?? OWN_LESSONS[usualLanguage()][0]).path;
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
    const content = await (isPristine ? lesson.open() : file.read());
    const notebook = new OpenNotebook(file, content, this.host);
    this.#opened.add(notebook);
    return notebook;
  }

  /** Starts the Python of the notebook on the screen, in place of any that has run nothing. */
  warmUp(shown: OpenNotebook): void {
    for (const other of this.#opened) if (other !== shown) other.coolDown();
    shown.warmUp();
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
