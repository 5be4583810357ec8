import { isRecord } from '../engine/types/values/from-js.ts';
import type { SmallTable } from '../jobs/job.ts';
import type { Output } from './cells.ts';
import { textOf } from './ipynb.ts';

const TABLE = 'application/vnd.percik.table+json';
const CHART = 'application/vnd.percik.chart+json';

/** Bars lie, and columns stand. */
const CHART_KINDS = ['bars', 'columns', 'line', 'area', 'dots', 'pie', 'histogram', 'box'] as const;

export interface ShownTable extends SmallTable {
  readonly note?: string;
}

/**
 * The table has a column for x, and then one for each series. A histogram's x takes two columns, the
 * ends of a bin. A box plot has a row for each number: the box, what the number is, and its value.
 */
export interface ShownChart extends ShownTable {
  readonly kind: (typeof CHART_KINDS)[number];
  readonly title: string;
  readonly isDated: boolean;
  /** Titles for the axes of x and of the values, in place of the names of the columns. */
  readonly xLabel?: string;
  readonly yLabel?: string;
}

export interface ShownError {
  readonly text: string;
  /** The part of a Python traceback that comes before the message. */
  readonly frames?: string;
  /** The name of a file that the cell needs, and the workspace lacks. */
  readonly missingFile?: string;
}

/** What the page draws. `html` is as it came, and must be sanitised. */
export type View =
  | { readonly kind: 'text' | 'warning' | 'html' | 'markdown' | 'image'; readonly text: string }
  | ({ readonly kind: 'error' } & ShownError)
  | { readonly kind: 'table'; readonly table: ShownTable }
  | { readonly kind: 'chart'; readonly chart: ShownChart };

export function printed(text: string): Output {
  return { output_type: 'stream', name: 'stdout', text };
}

export function warned(message: string): Output {
  return { output_type: 'stream', name: 'stderr', text: `${message}\n` };
}

export function failed(error: unknown): Output {
  const { name = 'Error', message = String(error) } = error instanceof Error ? error : {};
  return { output_type: 'error', ename: name, evalue: message, traceback: [`${name}: ${message}`] };
}

/** Other programs show the text. */
export function shown(
  text: string,
  { table, chart }: { table?: ShownTable; chart?: ShownChart } = {},
): Output {
  return {
    output_type: 'display_data',
    metadata: {},
    data: {
      'text/plain': text,
      ...(table && { [TABLE]: table }),
      ...(chart && { [CHART]: chart }),
    },
  };
}

/** Printed text joins what was printed just before. Python's `clear_output` takes all away. */
export function appended(outputs: readonly Output[], output: Output): Output[] {
  if (output.output_type === 'clear_output') return [];
  const last = outputs.at(-1);
  if (
    last?.output_type !== 'stream' ||
    output.output_type !== 'stream' ||
    last.name !== output.name
  )
    return [...outputs, output];
  return [...outputs.slice(0, -1), { ...last, text: textOf(last.text) + textOf(output.text) }];
}

function tableIn(value: unknown): ShownTable | undefined {
  if (!isRecord(value) || !Array.isArray(value.columns) || !Array.isArray(value.rows))
    return undefined;
  const isRow = (row: unknown): row is SmallTable['rows'][number] =>
    Array.isArray(row) && row.every((cell) => cell === null || typeof cell !== 'object');
  const note = typeof value.note === 'string' ? value.note : undefined;
  return { columns: value.columns.map(textOf), rows: value.rows.filter(isRow), note };
}

/** Only a table that is cut short has a note. */
export function isCutTable({ data }: Output): boolean {
  return isRecord(data) && tableIn(data[TABLE])?.note !== undefined;
}

function chartIn(value: unknown): ShownChart | undefined {
  const table = tableIn(value);
  if (!table || table.columns.length < 2 || !isRecord(value)) return undefined;
  const kind = CHART_KINDS.find((known) => known === value.kind);
  if (!kind) return undefined;
  return {
    ...table,
    kind,
    title: textOf(value.title),
    isDated: value.isDated === true,
    ...(typeof value.xLabel === 'string' && { xLabel: value.xLabel }),
    ...(typeof value.yLabel === 'string' && { yLabel: value.yLabel }),
  };
}

// eslint-disable-next-line no-control-regex -- these are a terminal's colour codes
const COLOUR_CODES = /\x1b\[[\d;]*m/g;

function errorIn({ ename, evalue, traceback, missing_file: missing }: Output): ShownError {
  const name = textOf(ename);
  const missingFile = textOf(missing) || undefined;
  const entries = Array.isArray(traceback) ? traceback.map(textOf) : [];
  const lines = entries.join('\n').replace(COLOUR_CODES, '').split('\n');
  // Python puts the module before the name of an exception that is not built in.
  const messageAt = lines.findLastIndex((line) => line.split(':')[0].split('.').at(-1) === name);
  if (messageAt <= 0)
    return { text: (name === 'PercikError' ? '' : `${name}: `) + textOf(evalue), missingFile };
  const message = lines.slice(messageAt).join('\n');
  return {
    text: message.slice(message.indexOf(name)).trimEnd(),
    frames: lines.slice(0, messageAt).join('\n').trimEnd(),
    missingFile,
  };
}

export function viewOf(output: Output): View {
  if (output.output_type === 'error') return { kind: 'error', ...errorIn(output) };
  const data = isRecord(output.data) ? output.data : {};
  const [table, chart] = [tableIn(data[TABLE]), chartIn(data[CHART])];
  if (chart) return { kind: 'chart', chart };
  if (table) return { kind: 'table', table };
  const image = ['image/png', 'image/jpeg'].find((type) => data[type]);
  if (image)
    return {
      kind: 'image',
      text: `data:${image};base64,${textOf(data[image]).replace(/\s/g, '')}`,
    };
  if (data['text/html']) return { kind: 'html', text: textOf(data['text/html']) };
  if (data['text/markdown']) return { kind: 'markdown', text: textOf(data['text/markdown']) };
  return {
    kind: output.name === 'stderr' ? 'warning' : 'text',
    text: textOf(output.text ?? data['text/plain']).replace(COLOUR_CODES, ''),
  };
}
