// Headers of several rows: groups above the names, and units or descriptions below them.
import { CR, LF, nextLine } from '../splits.ts';
import { hasValue } from './line-kinds.ts';
import type { RowShape } from './line-kinds.ts';
import type { CheckedCsvOptions } from './options.ts';
import { kindOfCell } from './sample.ts';
import type { SampleRecord } from './sample.ts';

export const MOST_HEADER_ROWS = 4;

const MEASURE = [
  String.raw`[kcdmµμunMGh]?(?:m|g|s|l|L|Pa|Wh?|V|A|J|N|Hz|B|mol|bar|cal)`,
  String.raw`[°º] ?[CF]?|deg(?:rees?)?[ _]?[CF]?|[CFKhdt%‰]|\p{Sc}|Rp|IDR|USD|EUR|GBP`,
  'sec|seconds?|min|minutes?|hrs?|hours?|days?|months?|yrs?|years?|percent|count|pcs|units?',
  'ha|tons?|lbs?|oz|ft|in|mi|mph|kph|knots|rpm|ppm|ppb|psi|dB|lux|bpm|mmHg|UTC',
  'detik|menit|jam|hari|bulan|tahun|orang|jiwa|buah|rupiah|persen|liter|meter|satuan',
].join('|');
const POWER = String.raw`(?:${MEASURE})(?:\^?-?[123]|[²³])?`;
const UNIT = new RegExp(String.raw`^${POWER}(?:[/·* ]${POWER})*$`, 'u');
const BRACKETED = /^(?:\(.*\)|\[.*\])$/;
const TYPE_OR_PATTERN =
  /^(?:(?:int|float)\d*|integer|long|double|number|numeric|string|text|date|datetime|bool|boolean|continuous|discrete|[ymdhs]{2,4}(?:[-/:. ][ymdhs]{2,4})+)$/i;
/** What people write in a row where they have no value. */
const EXCUSE =
  /^(?:[<>~≤≥]|\d)|\b(?:unknown|absent|pending|tb[acd]|error|not?|tidak|belum|kosong|sick|closed|refused)\b/i;

/** Words that head a first column, where a row has a name or a code. */
export const HEADING =
  /^(?:\w+[ _])?(?:names?|nama|id|code|kode|units?|satuan|label|item|region|wilayah|country|negara|city|kota|province|provinsi|product|produk|station|stasiun)$/i;

function isUnit(cell: string): boolean {
  return (
    UNIT.test(cell) || TYPE_OR_PATTERN.test(cell) || (BRACKETED.test(cell) && !EXCUSE.test(cell))
  );
}

function trimmed({ cells }: SampleRecord): string[] {
  return cells.map((cell) => cell.trim());
}

/** The dashes that database shells and Markdown draw under the names, or that mean "no unit". */
function isRule(record: SampleRecord): boolean {
  const cells = trimmed(record);
  return cells.every((cell) => /^[-=+:]*$/.test(cell)) && /[-=]/.test(cells.join(''));
}

function isUnitsRow(record: SampleRecord, { holdsValues }: RowShape): boolean {
  const cells = trimmed(record);
  const isText = cells.map((cell) => kindOfCell(cell) === 'text');
  // In a column of text, "A" or "kg" is as likely to be data.
  const overValues = cells.filter((_, i) => isText[i] && holdsValues[i]);
  const overText = cells.filter((_, i) => isText[i] && !holdsValues[i]);
  const isCaption = (cell: string): boolean =>
    HEADING.test(cell) || (isUnit(cell) && cell.length > 2);
  return (
    overValues.length > 0 &&
    overValues.filter(isUnit).length >= overValues.length / 2 &&
    overText.every(isCaption)
  );
}

/** The cells above the columns of values, if each of them reads as a name. */
function namesOverValues(record: SampleRecord, { holdsValues }: RowShape): string[] {
  const cells = trimmed(record);
  const names = holdsValues.flatMap((isValue, i) => (isValue ? (cells[i] ?? '') : []));
  return names.every((name) => kindOfCell(name) === 'text' && !EXCUSE.test(name)) ? names : [];
}

/** "Ani,sick,away" is a row, though it has words where the others have numbers. */
function startsAsHeader(record: SampleRecord, { holdsValues }: RowShape): boolean {
  const [first] = trimmed(record);
  return first === '' || HEADING.test(first) || (holdsValues[0] && !/\d/.test(first));
}

/** Whether the upper row only groups the columns, which the lower one names. */
export function isGrouping(upper: SampleRecord, lower: SampleRecord, shape: RowShape): boolean {
  // The first name is often blank in a header of one row too.
  const groups = trimmed(upper).slice(1, lower.filled);
  const spans = groups.some((group, i) => group === '' || group === groups[i - 1]);
  return (
    spans &&
    (trimmed(upper)[0] === '' || startsAsHeader(lower, shape)) &&
    !hasValue(lower) &&
    !isUnitsRow(lower, shape) &&
    new Set(namesOverValues(lower, shape)).size > 1
  );
}

/** Whether a row under the names is more of the header, and cannot be a row of the table. */
export function isSubheader(record: SampleRecord, shape: RowShape): boolean {
  if (hasValue(record)) return false;
  if (isRule(record) || isUnitsRow(record, shape)) return true;
  const names = namesOverValues(record, shape);
  return new Set(names).size === names.length && names.length > 1 && startsAsHeader(record, shape);
}

/** The header's lines as they are written, leaving out one that a row could equal. */
export function repeatableLines(
  header: readonly SampleRecord[],
  bytes: Uint8Array,
  { width, holdsValues }: RowShape,
  { skipRepeatedHeaders }: CheckedCsvOptions,
): Uint8Array[] {
  const isUnlikeRow = ({ cells }: SampleRecord): boolean =>
    (width > 1 || holdsValues[0]) && cells.some((cell) => kindOfCell(cell) === 'text');
  return header
    .filter(({ cells }) => !cells.some((cell) => /[\r\n]/.test(cell)))
    .filter((record) => skipRepeatedHeaders ?? isUnlikeRow(record))
    .map(({ start }) =>
      bytes.subarray(start, nextLine(bytes, start)).filter((byte) => byte !== LF && byte !== CR),
    );
}
