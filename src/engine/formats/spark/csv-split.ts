import { columnOf } from '../../columns/build.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { valuesOf } from '../../columns/read.ts';
import { withScratch } from '../../columns/scratch.ts';
import { rowsWhere, takeBatch } from '../../columns/take.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import type { DataType } from '../../types/data-type.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { Cells } from '../cells/cells.ts';
import type { Dialect } from '../csv/dialect.ts';
import { blankOut } from '../csv/parse-split.ts';
import { FIELDS, SHAPE_SIZE, START } from '../csv/records.ts';
import { hasUtf8Mark } from '../encoding.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { readWholeLines } from '../lines.ts';
import { nextLine } from '../splits.ts';
import type { Split } from '../splits.ts';
import { readAs, readInferring } from './csv-columns.ts';
import type { ReadColumn } from './csv-columns.ts';
import { sparkRecords } from './csv-records.ts';
import type { SparkRecords } from './csv-records.ts';
import { malformedRow } from './files.ts';
import { lookOf } from './hints.ts';
import type { ColumnFinding, CsvFindings } from './hints.ts';
import type { SparkOptions } from './options.ts';

export interface CsvRules {
  readonly options: SparkOptions;
  readonly dialect: Dialect;
  /** The number of fields in a full record. */
  readonly width: number;
  /** The cells of the header, if there is one. */
  readonly headings?: readonly string[];
  /** For each column: the field that holds it, or -1 for the corrupt record; and its type, if that is known. */
  readonly columns: readonly { readonly field: number; readonly type?: DataType }[];
  /** Whether a malformed row is an error. */
  readonly fails?: boolean;
}

interface Cut {
  readonly bytes: Uint8Array;
  readonly records: SparkRecords;
  /** A record as the file has it. */
  readonly lineAt: (row: number) => string;
}

function cut(bytes: Uint8Array, { file, begin }: Split, rules: CsvRules): Cut {
  const { dialect, width, headings, columns, fails } = rules;
  const needsLines = fails || columns.some(({ field }) => field < 0);
  const original = needsLines ? bytes.slice() : bytes;
  const extent = { start: begin === 0 && hasUtf8Mark(bytes) ? 3 : 0, last: bytes.length, width };
  if (headings && begin === 0)
    extent.start = sparkRecords(bytes, dialect, { ...extent, mostRecords: 1 }).next;
  const records = sparkRecords(bytes, dialect, extent);
  if (records.isTooLarge) {
    const what = `more than ${LIMITS.cells.toLocaleString('en')} cells in one partition`;
    throw tooLarge(file.path, what, 'Check its separator, or read it with percik.read.detect on.');
  }
  const startOf = (row: number): number =>
    row < records.length ? records.shapes[row * SHAPE_SIZE + START] : records.next;
  const lineAt = (row: number): string => {
    const end = dialect.multiLine ? startOf(row + 1) : nextLine(original, startOf(row));
    return decodeText(original, startOf(row), end).replace(/[\r\n]+$/, '');
  };
  return { bytes, records, lineAt };
}

function quotedEmpties({ bytes, bounds, first, stride, length }: Cells, quote: number): Int32Array {
  return rowsWhere(length, (row) => {
    const at = first + row * stride;
    return bounds[at] === bounds[at + 1] && bytes[bounds[at] - 1] === quote;
  });
}

/** A quoted empty field is text, and so fits no other type. */
function withEmpties(read: ReadColumn, rows: Int32Array, emptyValue: string): ReadColumn {
  if (rows.length === 0) return read;
  if (read.column.type !== 'string')
    return { ...read, misfits: Int32Array.from([...(read.misfits ?? []), ...rows]) };
  const values = valuesOf(read.column);
  for (const row of rows) values[row] = emptyValue;
  return { ...read, column: columnOf('string', values) };
}

function readColumns({ bytes, records }: Cut, rules: CsvRules): (ReadColumn & ColumnFinding)[] {
  const { options, dialect, width, headings } = rules;
  const { nullValue = '', emptyValue = '' } = options;
  const columns = rules.columns.filter(({ field }) => field >= 0);
  const cells = columns.map(
    ({ field }) => new Cells(bytes, records.bounds, 2 * field, 2 * width, records.length),
  );
  const empties = cells.map((own) =>
    emptyValue === nullValue ? new Int32Array() : quotedEmpties(own, dialect.quote),
  );
  if (nullValue) blankOut(bytes, records.bounds, nullValue);
  return columns.map(({ field, type }, i) => {
    const read = type
      ? readAs(cells[i], type, options)
      : readInferring(cells[i], headings?.[field], options);
    const isDoubted = read.column.type === 'string' && !options.schema;
    return {
      ...withEmpties(read, empties[i], emptyValue),
      type: read.column.type,
      look: isDoubted ? lookOf(cells[i]) : undefined,
      hasEmpties: empties[i].length > 0,
    };
  });
}

export interface ParsedCsv {
  readonly batch: Batch;
  readonly findings: CsvFindings;
}

function toColumns(bytes: Uint8Array, split: Split, rules: CsvRules): ParsedCsv {
  const text = cut(bytes, split, rules);
  const { length, shapes, quotes } = text.records;
  const read = readColumns(text, rules);
  const isMalformed = new Uint8Array(length);
  for (let row = 0; row < length; row++)
    isMalformed[row] = Number(shapes[row * SHAPE_SIZE + FIELDS] !== rules.width);
  for (const { misfits = [] } of read) for (const row of misfits) isMalformed[row] = 1;
  const malformed = rowsWhere(length, (row) => isMalformed[row] === 1);
  if (rules.fails && malformed.length > 0) throw malformedRow(split, text.lineAt(malformed[0]));

  const corruptRecords = (): ColumnData =>
    columnOf(
      'string',
      Array.from(isMalformed, (mark, row) => (mark ? text.lineAt(row) : null)),
    );
  let next = 0;
  const columns = rules.columns.map(({ field }) =>
    field < 0 ? corruptRecords() : read[next++].column,
  );
  const drops = rules.options.mode === 'DROPMALFORMED' && malformed.length > 0;
  const kept = drops ? rowsWhere(length, (row) => isMalformed[row] === 0) : undefined;
  return {
    batch: kept ? takeBatch({ length, columns }, kept) : { length, columns },
    findings: {
      ...quotes,
      rows: length,
      malformed: malformed.length,
      columns: read.map(({ column, misfits, ...finding }) => finding),
    },
  };
}

export const parseSparkCsv = defineStep(
  'parse CSV as Spark',
  async (split: Split, rules: CsvRules, task: TaskContext): Promise<ParsedCsv> => {
    const bytes = await readWholeLines(split, task);
    return withScratch(task.scratch, () => toColumns(bytes, split, rules));
  },
);

export const findingsOf = defineStep(
  'infer types as Spark',
  ({ findings }: ParsedCsv, _: null) => findings,
);
