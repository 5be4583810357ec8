// A sheet becomes CSV, so that titles, headers and types are told as they are for any table.
import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { suggest } from '../../../common/suggest.ts';
import { defineStep } from '../../runtime/step.ts';
import { linesToBlob } from '../encoder.ts';
import { checkColumnCount, corrupt, LIMITS, tooLarge } from '../limits.ts';
import { looseFile } from '../../runtime/file-handle.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { readSheet } from './sheet.ts';
import type { Cell, Sheet } from './sheet.ts';
import { openWorkbook } from './workbook.ts';
import type { SheetEntry, Workbook } from './workbook.ts';

export interface SheetCsv {
  readonly csv: FileHandle;
  readonly sheet: string;
  readonly names: readonly string[];
  /** The sheets with cells that were passed over. */
  readonly others: readonly string[];
  readonly oddities: Sheet['oddities'];
  /** For each field that would lose something as a number, a text that shows it. */
  readonly codes: readonly (string | undefined)[];
}

type Row = readonly (Cell | undefined)[];

interface Choice {
  readonly entry: SheetEntry;
  readonly sheet: Sheet;
  readonly others: readonly string[];
}

const isWide = (row: Row | undefined): boolean => Object.keys(row ?? []).length > 1;

function holdsTable({ rows }: Sheet): boolean {
  return rows.some(isWide) && Object.keys(rows).length > 1;
}

/** The first that holds a table, or else anything. A hidden sheet is the last resort. */
async function likeliestSheet(book: Workbook, path: string): Promise<Choice> {
  const visibleFirst = book.sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden));
  const filled: SheetEntry[] = [];
  let best: Omit<Choice, 'others'> | undefined;
  for (const entry of visibleFirst) {
    const xml = await entry.xml();
    if (!/<(\w+:)?(v|is)[\s>]/.test(xml)) continue;
    filled.push(entry);
    if (best && (entry.isHidden !== best.entry.isHidden || holdsTable(best.sheet))) continue;
    const sheet = readSheet(xml, book);
    if (sheet.rows.length > 0 && (!best || holdsTable(sheet))) best = { entry, sheet };
  }
  if (!best)
    throw new PercikError('EMPTY_FILE', `${path} holds no rows in any sheet. Choose another file.`);
  return { ...best, others: filled.filter((each) => each !== best.entry).map(({ name }) => name) };
}

async function namedSheet(book: Workbook, path: string, wanted: string | number): Promise<Choice> {
  const names = book.sheets.map(({ name }) => name);
  const entry = book.sheets[typeof wanted === 'number' ? wanted : names.indexOf(wanted)];
  if (entry) return { entry, sheet: readSheet(await entry.xml(), book), others: [] };
  throw invalidArgument(
    `${path} has no sheet ${JSON.stringify(wanted)}. ${suggest(String(wanted), names)}`,
  );
}

/** Drops the empty columns left of the table. A title that stands in them moves over. */
function withoutMargin({ rows }: Sheet): Row[] {
  const top = Math.max(0, rows.findIndex(isWide));
  const startOf = (row: Row): number => row.findIndex((cell) => cell !== undefined);
  const margin = rows
    .slice(top)
    .reduce((least, row) => (row ? Math.min(least, startOf(row)) : least), Infinity);
  return Array.from(rows, (row) => row?.slice(Math.min(margin, startOf(row))) ?? []);
}

/**
 * Text such as 1.10, which a number would not spell so. Among cells that are stored as numbers it is
 * taken for a slip, unless the number 1.1 is there too.
 */
function codeIn(rows: readonly Row[], field: number): string | undefined {
  const cells = rows.map((row) => row[field]);
  const codes = cells.filter(
    (cell): cell is string =>
      typeof cell === 'string' && /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(cell) && isRespelt(cell),
  );
  if (codes.length === 0 || !cells.some((cell) => typeof cell === 'number')) return codes[0];
  const numbers = new Set(cells);
  return codes.find((code) => numbers.has(Number(code)));
}

const isRespelt = (text: string): boolean =>
  !Number.isNaN(Number(text)) && String(Number(text)) !== text.trim();

function fieldText(cell: Cell | undefined): string {
  return typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? '');
}

function asCsv({ entry, sheet, others }: Choice, book: Workbook, path: string): SheetCsv {
  const rows = withoutMargin(sheet);
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  checkColumnCount(path, width);
  if (width * Object.keys(sheet.rows).length > LIMITS.cells)
    throw tooLarge(path, 'a very large sheet', 'Delete any stray cells, or save it as CSV.');
  const fields = [...Array(width).keys()];
  const blob = linesToBlob(
    rows.length,
    (i) => (rows[i].length > 0 ? fields.map((field) => fieldText(rows[i][field])).join(',') : ''),
    rows.length > 0 ? '' : '\n',
  );
  return {
    csv: looseFile(blob, path),
    sheet: entry.name,
    names: book.sheets.map(({ name }) => name),
    others,
    oddities: sheet.oddities,
    codes: fields.map((field) => codeIn(rows, field)),
  };
}

export const sheetAsCsv = defineStep(
  'read sheet',
  async (file: FileHandle, wanted: string | number | undefined, task): Promise<SheetCsv> => {
    try {
      const book = await openWorkbook(task, file);
      const choice = await (wanted === undefined
        ? likeliestSheet(book, file.path)
        : namedSheet(book, file.path, wanted));
      return asCsv(choice, book, file.path);
    } catch (error) {
      throw error instanceof PercikError ? error : corrupt(file.path, 'Excel', error);
    }
  },
);
