import { fromMarkdown } from '../cells.ts';
import type { Notebook } from '../cells.ts';
import type { Language } from '../language.ts';
import blocks from './blocks.md?raw';
import executors from './executors.md?raw';
import pipeline from './pipeline.md?raw';
import pythonBlocks from './python/blocks.md?raw';
import pythonExecutors from './python/executors.md?raw';
import pythonPipeline from './python/pipeline.md?raw';
import pythonShuffles from './python/shuffles.md?raw';
import pythonWordCount from './python/word-count.md?raw';
import shuffles from './shuffles.md?raw';
import wordCount from './word-count.md?raw';

export interface Lesson {
  readonly id: string;
  readonly title: string;
  open(): Notebook;
}

function lessonsOf(texts: Record<string, string>): Lesson[] {
  return Object.entries(texts).map(([id, text]) => ({
    id,
    title: text.slice('# '.length, text.indexOf('\n')).trim(),
    open: () => fromMarkdown(text),
  }));
}

export const LESSONS: Readonly<Record<Language, readonly Lesson[]>> = {
  Python: lessonsOf({
    blocks: pythonBlocks,
    'word-count': pythonWordCount,
    shuffles: pythonShuffles,
    executors: pythonExecutors,
    pipeline: pythonPipeline,
  }),
  TypeScript: lessonsOf({ blocks, 'word-count': wordCount, shuffles, executors, pipeline }),
};
