import { columnOf } from '../../columns/build.ts';
import { numberColumn } from '../../columns/column.ts';
import type { BytesColumn, ColumnData, NumberColumn, Validity } from '../../columns/column.ts';
import { entryCount } from '../../columns/dictionary.ts';
import { spareBitsOf } from '../../columns/integrals.ts';
import { longsFromNumbers } from '../../columns/longs.ts';
import { unfilled } from '../../columns/scratch.ts';
import { rowsWhere, take } from '../../columns/take.ts';
import { intersectValidity, isValid, withNull } from '../../columns/validity.ts';
import { decodeText } from '../../types/values/utf8.ts';
import type { Value } from '../../types/values/value.ts';
import type { Cells } from './cells.ts';
import type { ByteParser } from './plain-values.ts';
import { byteParserOf, textParserOf } from './readings.ts';
import type { Reading } from './readings.ts';

/** What stands for a missing value among numbers, dates and booleans. */
export const MARKER =
  /^(?:|na|n\/a|n\.a\.?|#n\/a|#nv|<na>|nan|nat|null|\(null\)|none|nil|missing|\\n|[-–—.?]|--)$/i;
const SPREADSHEET_ERROR = /^#(?:DIV\/0!|VALUE!|REF!|NUM!|NULL!|NAME\?|WERT!|BEZUG!|ZAHL!)$/;
/** Among text, only what no one means as a word. */
export const TEXT_MARKER = /^(?:NA|N\/A|n\/a|#N\/A|<NA>|NULL|null|NaN|nan|\\N)$/;
const LONGEST_TEXT_MARKER = 4;
const ZERO_PADDING = /(?<!\0)\0+$/;

export const MARKER_NOTE = 'marker ';
export const NA_KEPT_NOTE = 'NA kept';

/** Cells tried before a whole column is, since most readings fail on the first. */
const TRIAL_CELLS = 8;

export interface Converted {
  readonly column: ColumnData;
  readonly notes: Set<string>;
  /** The rows of which a declared type could make nothing. */
  readonly misfits?: Int32Array;
}

/** Reads one cell: null for a missing value, and `undefined` if it does not fit. */
export type CellParser = (text: string) => Value | undefined;

export function cellParser(
  reading: Reading,
  findsMarkers: boolean,
  notes = new Set<string>(),
): CellParser {
  const parse = textParserOf(reading);
  return (padded) => {
    // Programs in C pad a field with zero bytes.
    const text = (padded.endsWith('\0') ? padded.replace(ZERO_PADDING, '') : padded).trim();
    const value = parse(text, notes);
    if (value !== undefined) return value;
    if (text === '' || (findsMarkers && MARKER.test(text))) return null;
    if (!findsMarkers || !SPREADSHEET_ERROR.test(text)) return undefined;
    notes.add(MARKER_NOTE + text);
    return null;
  };
}

const UNUSUAL = Symbol('unusual');

/** Reads bytes directly, and leaves the odd cell to `parse`. Gives up if many are odd. */
export function convertBytes(
  cells: Cells,
  type: NumberColumn['type'] | 'long',
  parseBytes: ByteParser,
  parse: CellParser,
): ColumnData | typeof UNUSUAL | undefined {
  const { bounds, stride, length } = cells;
  const values = unfilled(Float64Array, length);
  let validity: Validity = null;
  let odd = 0;
  for (let row = 0; (row = parseBytes(cells, values, row)) < length; row++) {
    const [start, end] = [
      bounds[cells.first + row * stride],
      bounds[cells.first + row * stride + 1],
    ];
    values[row] = 0;
    const value = start < end ? parse(cells.textAt(row)) : null;
    if (value === undefined) return undefined;
    if (value === null) validity = withNull(validity, row, length);
    else if (type === 'long' || ++odd > TRIAL_CELLS + row / 4) return UNUSUAL;
    else values[row] = value as number;
  }
  if (type === 'long') return longsFromNumbers(values, validity);
  if (type === 'double' || type === 'timestamp') return numberColumn(type, values, validity);
  const narrow = unfilled(Int32Array, length);
  const spareBits = spareBitsOf(type);
  for (let row = 0; row < length; row++) {
    narrow[row] = (values[row] << spareBits) >> spareBits;
    if (narrow[row] !== values[row]) return undefined;
  }
  return numberColumn(type, narrow, validity);
}

/** Reads each distinct text once. */
export function convertTexts(
  text: BytesColumn,
  reading: Reading,
  parse: CellParser,
): Omit<Converted, 'notes'> | undefined {
  const { bytes, offsets } = text.dictionary;
  const values = new Array<Value>(entryCount(text.dictionary));
  const unfit = new Set<number>();
  for (let code = 0; code < values.length; code++) {
    const value = parse(decodeText(bytes, offsets[code], offsets[code + 1]));
    if (value === undefined && reading.kind !== 'cast') return undefined;
    if (value === undefined) unfit.add(code);
    values[code] = value ?? null;
  }
  const column = take(columnOf(reading.type, values), text.codes);
  const misfits = rowsWhere(
    unfit.size && text.length,
    (row) => unfit.has(text.codes[row]) && isValid(text.validity, row),
  );
  return { column: { ...column, validity: intersectValidity([column, text]) }, misfits };
}

function withoutMarkers(text: BytesColumn, notes: Set<string>, spared?: string): BytesColumn {
  const { bytes, offsets } = text.dictionary;
  const isMarker = new Uint8Array(entryCount(text.dictionary));
  for (let code = 0; code < isMarker.length; code++) {
    if (offsets[code + 1] - offsets[code] > LONGEST_TEXT_MARKER) continue;
    const entry = decodeText(bytes, offsets[code], offsets[code + 1]);
    if (!TEXT_MARKER.test(entry) && entry !== '\0') continue;
    isMarker[code] = Number(entry !== spared);
    notes.add(entry === spared ? NA_KEPT_NOTE : MARKER_NOTE + entry);
  }
  if (notes.size === 0) return text;
  let validity: Validity = text.validity?.slice() ?? null;
  for (let row = 0; row < text.length; row++) {
    if (isMarker[text.codes[row]]) validity = withNull(validity, row, text.length);
  }
  return { ...text, validity };
}

/** The column under one reading, or `undefined` if a cell does not fit it. */
export function convert(
  cells: Cells,
  reading: Reading,
  findsMarkers: boolean,
): Converted | undefined {
  const notes = new Set<string>();
  const { kind, type } = reading;
  if (kind === 'verbatim' || kind === 'text') {
    return {
      notes,
      column: kind === 'text' && findsMarkers ? withoutMarkers(cells.text(), notes) : cells.text(),
    };
  }
  const parse = cellParser(reading, findsMarkers, notes);
  for (let row = 0; kind !== 'cast' && row < Math.min(cells.length, TRIAL_CELLS); row++) {
    if (parse(cells.textAt(row)) === undefined) return undefined;
  }
  const parseBytes = byteParserOf(reading);
  const column = parseBytes
    ? convertBytes(cells, type as NumberColumn['type'], parseBytes, parse)
    : UNUSUAL;
  if (column !== UNUSUAL) return column && { column, notes };
  const converted = convertTexts(cells.text(), reading, parse);
  if (!converted || kind !== 'codes') return converted && { ...converted, notes };
  return { notes, column: findsMarkers ? withoutMarkers(cells.text(), notes, 'NA') : cells.text() };
}
