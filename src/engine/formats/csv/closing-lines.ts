// The lines under a table: a total, a count of rows, a source.
import type { Job } from '../../runtime/program.ts';
import { parseWrittenNumber } from '../cells/written-numbers.ts';
import type { DecimalMark } from '../cells/written-numbers.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { nextLine } from '../splits.ts';
import { isComment } from './comments.ts';
import {
  CLOSING_PHRASE,
  hasValue,
  isSentence,
  isTotal,
  lineAt,
  recordAt,
  TOTAL_LABEL,
} from './line-kinds.ts';
import type { RowShape } from './line-kinds.ts';
import { kindOfCell } from './sample.ts';
import type { SampleRecord } from './sample.ts';

const TAIL_BYTES = 8 * 1024;
const MOST_CLOSING_LINES = 20;
/** With fewer rows, a last one may be their sum by chance. */
const FEWEST_SUMMED = 3;
/** Zeros that fill a block, the mark with which DOS ended a file, or a Markdown fence. */
// eslint-disable-next-line no-control-regex
const FILLER = /^(?:[\0\x1a]+|```)$/;

/** Whether the last row that is called a total holds no other text, and adds up those above it. */
export function endsInSums(rows: readonly SampleRecord[], mark: DecimalMark): boolean {
  const at = rows.findLastIndex(isTotal);
  if (at < FEWEST_SUMMED) return false;
  const last = rows[at];
  const numberOf = (cell = ''): number => Number(parseWrittenNumber(cell.trim(), mark)?.plain);
  const addsUp = (cell: string, i: number): boolean => {
    const sum = rows.slice(0, at).reduce((all, { cells }) => all + (numberOf(cells[i]) || 0), 0);
    return sum !== 0 && Math.abs(sum - numberOf(cell)) <= 1e-9 * Math.abs(sum);
  };
  const isLabel = (cell: string): boolean =>
    kindOfCell(cell) === 'missing' || TOTAL_LABEL.test(cell.trim());
  return hasValue(last) && last.cells.every((cell, i) => isLabel(cell) || addsUp(cell, i));
}

/** A `note` could be a short row, and goes only if it is under a `closing` line. */
function kindOfLine(
  bytes: Uint8Array,
  start: number,
  shape: RowShape,
  hasSums: boolean,
): 'row' | 'note' | 'closing' {
  const { dialect, width, holdsValues } = shape;
  const line = lineAt(bytes, start);
  const record = recordAt(bytes, start, dialect);
  if (FILLER.test(line)) return 'closing';
  if (record.filled === 0 || isComment(bytes, start, shape)) return 'note';
  const label = record.cells.findIndex((cell) => cell.trim());
  if (isTotal(record)) return hasSums || holdsValues[label] ? 'closing' : 'row';
  const startsWithText = kindOfCell(record.cells[0]) === 'text';
  const isPhrase = CLOSING_PHRASE.test(line);
  if (!startsWithText && !isPhrase) return 'row';
  if (startsWithText && isPhrase && holdsValues[0]) return 'closing';

  const isOneCell = record.filled === 1;
  const isBrokenByBlanks = dialect.byBlanks && (holdsValues[0] || record.filled !== width);
  if (!isOneCell && !isSentence(line, shape) && !isBrokenByBlanks) return 'row';
  const text = isOneCell ? record.cells[0].trim() : line;
  const isFree = width > 1 || holdsValues[0];
  if (isFree && CLOSING_PHRASE.test(text)) return 'closing';
  if (width === 1 || (dialect.byBlanks && hasValue(record))) return 'row';
  const isProse = /\p{L}{2}\S* +\S+ +\S|\p{L}: /u.test(text);
  return holdsValues[0] && isProse ? 'closing' : 'note';
}

/** Where the last lines that are not blank start: as many as wanted, if the table has them. */
async function lastLines(
  job: Job,
  file: FileHandle,
  firstRow: number,
  wanted: number,
  mostBytes: number,
): Promise<{ bytes: Uint8Array; base: number; starts: number[] }> {
  for (let size = TAIL_BYTES; ; size *= 8) {
    const base = Math.max(firstRow, file.size - size);
    const bytes = base < file.size ? await job.read(file, base, file.size) : new Uint8Array();
    const starts: number[] = [];
    const first = base === firstRow ? 0 : nextLine(bytes, 0);
    for (let at = first; at < bytes.length; at = nextLine(bytes, at))
      if (lineAt(bytes, at)) starts.push(at);
    if (starts.length >= wanted || base === firstRow || size >= mostBytes)
      return { bytes, base, starts: starts.slice(-wanted) };
  }
}

/** Where the last `count` lines start. Blank ones are not counted. */
export async function footerStart(
  job: Job,
  file: FileHandle,
  firstRow: number,
  count: number,
): Promise<number> {
  if (count === 0) return Infinity;
  const { base, starts } = await lastLines(job, file, firstRow, count, Infinity);
  return base + (starts[0] ?? 0);
}

/** Where the lines that close the table start, or infinity if its last line may be a row. */
export async function closingStart(
  job: Job,
  file: FileHandle,
  firstRow: number,
  shape: RowShape,
  hasSums: boolean,
): Promise<number> {
  const { bytes, base, starts } = await lastLines(
    job,
    file,
    firstRow,
    MOST_CLOSING_LINES,
    TAIL_BYTES,
  );
  let closing = Infinity;
  let expectsSums = hasSums;
  for (const start of starts.toReversed()) {
    const kind = kindOfLine(bytes, start, shape, expectsSums);
    if (kind === 'row' || base + start === firstRow) break;
    if (kind === 'closing') closing = base + start;
    // Only the last total was checked.
    expectsSums &&= !isTotal(recordAt(bytes, start, shape.dialect));
  }
  return closing;
}
