import type { ColumnData } from '../../columns/column.ts';
import { entryCount } from '../../columns/dictionary.ts';
import { isValid } from '../../columns/validity.ts';
import { decodeText } from '../../types/values/utf8.ts';
import type { Cells } from './cells.ts';
import { cellParser, convert } from './convert.ts';
import type { Converted } from './convert.ts';
import { rivalOf } from './readings.ts';
import type { Reading } from './readings.ts';

/** What one split found in one column. */
export interface Finding {
  /** The position on the ladder of the first reading that fits. */
  readonly rung: number;
  readonly hasValues: boolean;
  readonly notes: readonly string[];
  /** Whether the rival reading fits too, and a cell that it would read otherwise. */
  readonly rivalFits: boolean;
  readonly doubtful?: string;
  /** In a text column that is nearly all of another type: that type, and a cell that is not. */
  readonly obstacle?: { readonly type: string; readonly text: string; readonly row: number };
}

/** Cells that are looked at for a doubt that only leads to a warning. */
const SAMPLE = 512;
const NEARLY_ALL = 0.8;
/** Such as C536379 or 85123A, which show that the numbers around them are codes too. */
const IDENTIFIER = /^([A-Z]{1,4}-?\d{4,}|\d{4,}[A-Z]{1,2})$/;
/** Such a date is the same in either order of day and month. */
const YEAR_FIRST = /^\d{4}-\d\d-\d\d/;

/** The texts that settle a doubt: all distinct ones for dates, whose first rows are often alike. */
function* witnesses(cells: Cells, reading: Reading): Generator<string> {
  if (reading.kind === 'date' && !/^\d{4}/.test(cells.textAt(0))) {
    const { dictionary } = cells.text();
    for (let code = 0; code < entryCount(dictionary); code++) {
      yield decodeText(dictionary.bytes, dictionary.offsets[code], dictionary.offsets[code + 1]);
    }
  } else {
    const stride = Math.ceil(cells.length / SAMPLE);
    for (let row = 0; row < cells.length; row += stride) yield cells.textAt(row);
  }
}

function doubtAbout(
  cells: Cells,
  reading: Reading,
  rival: Reading | undefined,
): Pick<Finding, 'rivalFits' | 'doubtful'> {
  if (!rival) return { rivalFits: false };
  const [own, other] = [cellParser(reading, true), cellParser(rival, true)];
  let doubtful: string | undefined;
  for (const text of witnesses(cells, reading)) {
    if (!/[-.,/]/.test(text) || (reading.kind === 'date' && YEAR_FIRST.test(text))) continue;
    const value = other(text);
    if (value === undefined) return { rivalFits: false };
    if (doubtful === undefined && String(value) !== String(own(text))) doubtful = text.trim();
  }
  return { rivalFits: true, doubtful };
}

function obstacleIn(cells: Cells, ladder: readonly Reading[]): Finding['obstacle'] {
  const stride = Math.ceil(cells.length / 32);
  const texts = Array.from({ length: Math.ceil(cells.length / stride) }, (_, i) =>
    cells.textAt(i * stride),
  );
  for (const reading of ladder.filter(({ type }) => type === 'double' || type === 'timestamp')) {
    const parse = cellParser(reading, true);
    const values = texts.map(parse).filter((value) => value !== null);
    if (values.filter((value) => value !== undefined).length <= NEARLY_ALL * values.length - 1e-9)
      continue;
    for (let row = 0; values.length > 0 && row < cells.length; row++) {
      const text = cells.textAt(row);
      if (parse(text) !== undefined) continue;
      return IDENTIFIER.test(text)
        ? undefined
        : { type: reading.type === 'double' ? 'numbers' : 'dates', text, row };
    }
  }
  return undefined;
}

function hasValues({ validity, length }: ColumnData): boolean {
  for (let row = 0; row < length; row++) if (isValid(validity, row)) return true;
  return false;
}

/** Reads a column by the first reading, from `floor` on, that fits. The last one fits anything. */
export function climb(
  cells: Cells,
  ladder: readonly Reading[],
  floor: number,
  findsMarkers: boolean,
): Converted & { finding: Finding } {
  for (let rung = floor; ; rung++) {
    const reading = ladder[rung];
    const converted = convert(cells, reading, findsMarkers);
    if (!converted) continue;
    const finding = {
      rung,
      hasValues: hasValues(converted.column),
      notes: [...converted.notes],
      ...doubtAbout(cells, reading, rivalOf(reading, ladder)),
      obstacle: reading.kind === 'text' ? obstacleIn(cells, ladder) : undefined,
    };
    return { ...converted, finding };
  }
}
