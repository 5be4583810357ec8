import type { Percik } from '../../index.ts';
import { LESSONS } from '../../notebook/lessons/index.ts';
import type { Lesson } from '../../notebook/lessons/index.ts';
import { LESSON_FOLDER, NotebookFile } from './notebook-file.ts';
import { OpenNotebook } from './open-notebook.svelte.ts';

// The notebooks that are open in this tab.

const opened = new Set<OpenNotebook>();

addEventListener('beforeunload', (event) => {
  if ([...opened].some(({ isSaved }) => !isSaved)) event.preventDefault();
});

export function lessonPath({ id }: Lesson): string {
  return `${LESSON_FOLDER}/${id}.ipynb`;
}

export function lessonAt(path: string): Lesson | undefined {
  return LESSONS.find((lesson) => lessonPath(lesson) === path);
}

export async function closeNotebook(notebook: OpenNotebook): Promise<void> {
  opened.delete(notebook);
  await notebook.close();
}

/** Opening runs nothing. A lesson is stored only once it has been changed or run. */
export async function openNotebook(spark: Percik, path: string): Promise<OpenNotebook> {
  const earlier = [...opened].find(({ file }) => file.path === path);
  if (
    earlier &&
    (!earlier.isSaved || earlier.queue.length > 0 || !(await earlier.file.hasChanged()))
  )
    return earlier;
  if (earlier) await closeNotebook(earlier);
  const [file, lesson] = [new NotebookFile(spark, path), lessonAt(path)];
  const notebook = new OpenNotebook(
    file,
    lesson && !(await spark.fs.exists(path)) ? lesson.open() : await file.read(),
  );
  opened.add(notebook);
  return notebook;
}
