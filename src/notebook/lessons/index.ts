import { fromMarkdown } from '../cells.ts';
import type { Notebook } from '../cells.ts';
import blocks from './blocks.md?raw';
import executors from './executors.md?raw';
import pipeline from './pipeline.md?raw';
import shuffles from './shuffles.md?raw';
import wordCount from './word-count.md?raw';

export interface Lesson {
  readonly id: string;
  readonly title: string;
  open(): Notebook;
}

export const LESSONS: readonly Lesson[] = Object.entries({
  blocks,
  'word-count': wordCount,
  shuffles,
  executors,
  pipeline,
}).map(([id, text]) => ({
  id,
  title: text.slice('# '.length, text.indexOf('\n')).trim(),
  open: () => fromMarkdown(text),
}));
