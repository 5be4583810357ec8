// Spark reads what it is told to, and says nothing. These warnings say where that seems a mistake.
import { PercikError } from '../../../common/errors.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { decodeText } from '../../types/values/utf8.ts';
import type { Cells } from '../cells/cells.ts';
import { quoted } from '../cells/column-warnings.ts';
import { cellParser } from '../cells/convert.ts';
import type { Reading } from '../cells/readings.ts';
import { detectLayout } from '../csv/detect-layout.ts';
import type { Layout } from '../csv/detect-layout.ts';
import { detectEncoding } from '../encoding.ts';
import type { TextFile } from '../encoding.ts';
import type { Wording } from '../wording.ts';
import type { SparkOptions } from './options.ts';

type Look = 'numbers' | 'dates';

export interface ColumnFinding {
  readonly type: DataType;
  /** What a column of text seems to hold. */
  readonly look?: Look;
  readonly obstacle?: string;
  readonly hasInvalidBytes?: boolean;
  /** Whether it has quoted empty fields that are not null if it is text. */
  readonly hasEmpties: boolean;
}

/** What parsing one split has shown. */
export interface CsvFindings {
  readonly rows: number;
  readonly malformed: number;
  readonly strays: number;
  readonly unclosed: number;
  readonly columns: readonly ColumnFinding[];
}

const DETECTION = 'set percik.read.detect to true';
const SAMPLED_CELLS = 24;

const READINGS: readonly (Reading & { readonly look: Look })[] = [
  { look: 'numbers', kind: 'number', type: 'double', mark: '.' },
  { look: 'numbers', kind: 'number', type: 'double', mark: ',' },
  { look: 'dates', kind: 'date', type: 'timestamp', order: 'month first' },
  { look: 'dates', kind: 'date', type: 'timestamp', order: 'day first' },
];

/** What detection would make of a few cells. The first is left out, since it may be a header. */
export function lookOf(cells: Cells): Look | undefined {
  const texts: string[] = [];
  const stride = Math.ceil(cells.length / SAMPLED_CELLS);
  for (let row = cells.length - 1; row > 0; row -= stride) texts.push(cells.textAt(row));
  return READINGS.find((reading) => {
    const parse = cellParser(reading, true);
    return (
      texts.every((text) => parse(text) !== undefined) && texts.some((text) => parse(text) !== null)
    );
  })?.look;
}

function detectedLayout({ file, head }: TextFile, words: Wording): Layout | undefined {
  try {
    return detectLayout(file.path, head.slice(), head.length === file.size, {}, words);
  } catch (error) {
    if (error instanceof PercikError) return undefined;
    throw error;
  }
}

export function encodingHints({ file, head }: TextFile, { encoding }: SparkOptions): string[] {
  const likeliest = detectEncoding(head);
  if (encoding !== undefined || likeliest === 'utf-8') return [];
  return [`${file.path} was read as UTF-8, but seems not to be. Try encoding "${likeliest}".`];
}

/** Where the first lines, which are in hand already, suggest other options. */
export function layoutHints(text: TextFile, options: SparkOptions, words: Wording): string[] {
  const layout = detectedLayout(text, words);
  if (!layout) return [];
  const { path } = text.file;
  const separator = decodeText(layout.dialect.separator);
  const isOtherSeparator = layout.names.length > 1 && separator !== (options.sep ?? ',');
  return [
    isOtherSeparator &&
      `${path} seems to part its fields with ${JSON.stringify(separator)}. If so, set ${words.setting('sep', separator)}.`,
    layout.hasHeader &&
      options.header === undefined &&
      `${path} seems to have a header, which was read as a row. If it is one, set ${words.setting('header', true)}.`,
    layout.skippedLines > 0 &&
      !options.comment &&
      `${path} seems to have a title or comments above its table, which were not skipped. To skip them, ${DETECTION}.`,
  ].filter((hint) => typeof hint === 'string');
}

export function nameHints(names: readonly string[]): string[] {
  const padded = names.find((name) => name !== name.trim());
  if (padded === undefined) return [];
  return [
    `The name "${padded}" starts or ends with a blank. To trim names and values, set ignoreLeadingWhiteSpace and ignoreTrailingWhiteSpace to true.`,
  ];
}

function counted(count: number, thing: string): string {
  return `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;
}

export function malformedHints(label: string, count: number, { mode }: SparkOptions): string[] {
  if (count === 0 || mode === 'FAILFAST') return [];
  const fate =
    mode === 'DROPMALFORMED' ? 'Such rows were dropped.' : 'What could not be read is null.';
  return [`${label} has ${counted(count, 'malformed row')}. ${fate}`];
}

export function rowHints(
  label: string,
  found: readonly CsvFindings[],
  options: SparkOptions,
): string[] {
  const total = (name: 'malformed' | 'strays' | 'unclosed'): number =>
    found.reduce((sum, findings) => sum + findings[name], 0);
  return [
    total('strays') > 0 &&
      options.escape === undefined &&
      `${label} has ${counted(total('strays'), 'quoted field')} with a quote inside. If it doubles such quotes, as spreadsheets do, set escape to '"'.`,
    total('unclosed') > 0 &&
      !options.multiLine &&
      `${label} has ${counted(total('unclosed'), 'quote')} still open at the end of a line. If fields run over several lines, set multiLine to true.`,
    ...malformedHints(label, total('malformed'), options),
  ].filter((hint) => typeof hint === 'string');
}

export function typeHints(
  schema: readonly StructField[],
  found: readonly CsvFindings[],
  options: SparkOptions,
): string[] {
  if (options.schema) return [];
  const doubted = schema.flatMap(({ name, type }, i) => {
    const findings = found.map(({ columns }) => columns[i]);
    const look = type === 'string' && findings.find((own) => own.type === 'string')?.look;
    const obstacle = findings.find((own) => own.obstacle !== undefined)?.obstacle ?? '';
    return look ? { name, look, obstacle } : [];
  });
  if (doubted.length === 0 || options.inferSchema === false) return [];
  if (!options.inferSchema) {
    const [{ name, look }] = doubted;
    return [
      `Every column was read as text, though "${name}" seems to hold ${look}. To find the types, set inferSchema to true.`,
    ];
  }
  return doubted.map(
    ({ name, look, obstacle }) =>
      `The column "${name}" seems to hold ${look}, but is text because of values such as ${quoted(obstacle)}. Convert it, or ${DETECTION}.`,
  );
}
