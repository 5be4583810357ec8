import { randomId } from '../common/ids.ts';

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
  readonly metadata: Readonly<Record<string, unknown>>;
}

export function newCell(kind: CellKind, source = ''): Cell {
  return { id: randomId(2), kind, source, outputs: [], count: null };
}

const FENCES: Readonly<Record<string, CellKind>> = { ts: 'code', sql: 'sql', sh: 'shell' };

/** Each fenced block of `ts`, `sql` or `sh` becomes a cell, and so does the prose between them. */
export function fromMarkdown(text: string): Notebook {
  const pieces = text.split(/^```(ts|sql|sh)\r?\n([^]*?)^```\r?$/m);
  const cells = pieces.flatMap((piece, i) =>
    i % 3 === 1 || !piece.trim()
      ? []
      : newCell(i % 3 === 0 ? 'markdown' : FENCES[pieces[i - 1]], piece.trim()),
  );
  return { cells, metadata: {} };
}
