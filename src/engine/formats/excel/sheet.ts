import { isTrue, TextRuns, unescaped } from './workbook.ts';
import type { Workbook } from './workbook.ts';

/** Dates and times are ISO text. */
export type Cell = string | number | boolean;

/** What a reader of the table should be told. */
export type Oddity = 'merged' | 'uncomputed' | 'zeroed' | 'error' | 'hidden row' | 'hidden column';

export interface Place {
  /** As Excel names it: `B2`, `A2:A4`, or a row's number. */
  readonly name: string;
  /** The last row that it reaches, counted from 0. */
  readonly row: number;
}

export interface Sheet {
  /** From A1, with holes where there is nothing. */
  readonly rows: readonly (readonly (Cell | undefined)[] | undefined)[];
  readonly oddities: Readonly<Record<Oddity, readonly Place[]>>;
}

const MOST_ROWS = 2 ** 24;

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++)
    column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

function cellOf(kind: string, stored: string, style: number, book: Workbook): Cell {
  switch (kind) {
    case 's':
      if (!(Number(stored) in book.strings)) throw new Error('a cell names a text that it lacks');
      return book.strings[Number(stored)];
    case 'b':
      return isTrue(stored);
    case 'd':
      return stored.replace(/^(1899-12-3\d)?T|T00:00:00(\.0+)?Z?$/g, '');
    case 'n': {
      const value = Number(stored);
      return Number.isFinite(value) ? (book.formats[style]?.(value) ?? value) : stored;
    }
    default:
      return unescaped(stored);
  }
}

export function readSheet(xml: string, book: Workbook): Sheet {
  const rows: Cell[][] = [];
  const oddities: Record<Oddity, Place[]> = {
    merged: [],
    uncomputed: [],
    zeroed: [],
    error: [],
    'hidden row': [],
    'hidden column': [],
  };
  const runs = new TextRuns();
  let row = -1;
  let column = -1;
  let cell: { kind: string; style: number; stored?: string; hasFormula?: boolean } | undefined;
  let isInValue = false;
  let hasResults = false;

  function note(oddity: Oddity): void {
    oddities[oddity].push({ name: `${columnName(column)}${row + 1}`, row });
  }

  function finish({ kind, style, stored, hasFormula }: NonNullable<typeof cell>): void {
    const inline = runs.take();
    if (kind === 'e') return note('error');
    const value = inline || (stored ? cellOf(kind, stored, style, book) : '');
    if (value !== '') (rows[row] ??= [])[column] = value;
    if (!hasFormula) return;
    if (stored === '0') note('zeroed');
    else if (value !== '' || (kind === 'str' && stored === '')) hasResults = true;
    else note('uncomputed');
  }

  book.walkXml(xml, {
    open(name, attribute) {
      if (cell) {
        isInValue = name === 'v';
        if (isInValue) cell.stored = '';
        else if (name === 'f') cell.hasFormula = true;
        else runs.open(name);
      } else if (name === 'c') {
        const reference = attribute('r');
        column = reference ? columnOf(reference) : column + 1;
        cell = { kind: attribute('t') || 'n', style: Number(attribute('s') ?? 0) };
      } else if (name === 'row') {
        row = Number(attribute('r') ?? row + 2) - 1;
        column = -1;
        if (!(row < MOST_ROWS)) throw new Error('a row has an impossible number');
        if (isTrue(attribute('hidden'))) oddities['hidden row'].push({ name: `${row + 1}`, row });
      } else if (name === 'mergeCell') {
        const range = attribute('ref') ?? '';
        oddities.merged.push({ name: range, row: Number(/\d*$/.exec(range)?.[0]) - 1 });
      } else if (name === 'col' && isTrue(attribute('hidden'))) {
        const ends = ['min', 'max'].map((end) => columnName(Number(attribute(end) ?? 1) - 1));
        oddities['hidden column'].push({ name: [...new Set(ends)].join(':'), row: Infinity });
      }
    },
    text(text) {
      if (cell && isInValue) cell.stored += text;
      else runs.text(text);
    },
    close(name) {
      isInValue = false;
      runs.close(name);
      if (name !== 'c' || !cell) return;
      finish(cell);
      cell = undefined;
    },
  });
  // A writer that computes nothing may store 0 for every formula.
  if (hasResults || !book.awaitsCalculation) oddities.zeroed = [];
  return { rows, oddities };
}
