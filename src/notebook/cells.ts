import { randomId } from '../common/ids.ts';
import { inLanguage } from './language.ts';
import type { Metadata } from './language.ts';

export type CellKind = 'code' | 'sql' | 'shell' | 'markdown' | 'raw';

/** An output in Jupyter's own form, so that an imported one is kept whole. It may hold anything. */
export type Output = Readonly<Record<string, unknown>>;

export interface Cell {
  readonly id: string;
  readonly kind: CellKind;
  readonly source: string;
  readonly outputs: readonly Output[];
  /** Its place in the order of runs. */
  readonly count: number | null;
  /** What an imported cell had besides, to write back. */
  readonly extras?: object;
}

export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: Metadata;
}

export function newCell(kind: CellKind, source = ''): Cell {
  return { id: randomId(2), kind, source, outputs: [], count: null };
}

const FENCES: Readonly<Record<string, CellKind | undefined>> = { sql: 'sql', sh: 'shell' };

/**
 * Each fenced block of code, `sql` or `sh` becomes a cell, and so does the prose between them.
 * The code is the `ts` blocks or, where there are none, the `py` blocks.
 */
export function fromMarkdown(text: string): Notebook {
  const isPython = /^```(py|python)\r?$/m.test(text) && !/^```ts\r?$/m.test(text);
  const fenced = isPython
    ? /^```(py|python|sql|sh)\r?\n([^]*?)^```\r?$/m
    : /^```(ts|sql|sh)\r?\n([^]*?)^```\r?$/m;
  const pieces = text.split(fenced);
  const cells = pieces.flatMap((piece, i) =>
    i % 3 === 1 || !piece.trim()
      ? []
      : newCell(i % 3 === 0 ? 'markdown' : (FENCES[pieces[i - 1]] ?? 'code'), piece.trim()),
  );
  return { cells, metadata: inLanguage(isPython ? 'Python' : 'TypeScript') };
}
