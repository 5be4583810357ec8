import { columnOf, constantColumn } from '../../columns/build.ts';
import type { BytesColumn, ColumnData, NumberColumn } from '../../columns/column.ts';
import { entryCount } from '../../columns/dictionary.ts';
import { valuesOf } from '../../columns/read.ts';
import { isIntegral } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { decodeText } from '../../types/values/utf8.ts';
import type { Cells } from '../cells/cells.ts';
import { convertBytes, convertTexts } from '../cells/convert.ts';
import { parseDouble, parseIsoDate, parseIsoTimestamp, parseWhole } from '../cells/plain-values.ts';
import type { ByteParser } from '../cells/plain-values.ts';
import { examineUtf8 } from '../encoding.ts';
import { csvInference, textParser } from './values.ts';
import type { Spelling } from './values.ts';

export interface ReadColumn {
  readonly column: ColumnData;
  /** The rows that do not fit the type, and so are null. */
  readonly misfits?: Int32Array;
  /** The cell that made inference give up on all types but text. */
  readonly obstacle?: string;
  readonly hasInvalidBytes?: boolean;
}

/** The cells that give a first guess at the type, under which the column is then read in one loop. */
const FIRST_CELLS = 64;

function byteParserOf(type: DataType, spelling: Spelling): ByteParser | undefined {
  if (isIntegral(type)) return parseWhole;
  if (type === 'double') return parseDouble;
  if (type === 'date') return spelling.dateFormat ? undefined : parseIsoDate;
  return type === 'timestamp' && !spelling.timestampFormat ? parseIsoTimestamp : undefined;
}

/** Nothing unless every cell fits, and nearly all have the commonest spelling. */
function readQuickly(
  cells: Cells,
  type: DataType,
  spelling: Spelling,
  keepsType: (text: string) => boolean = () => true,
): ColumnData | undefined {
  const parseBytes = byteParserOf(type, spelling);
  if (!parseBytes) return undefined;
  const parse = textParser(type, spelling);
  const column = convertBytes(cells, type as NumberColumn['type'], parseBytes, (text) =>
    keepsType(text) ? parse(text) : undefined,
  );
  return typeof column === 'object' ? column : undefined;
}

/** Spark decodes each cell, so bytes that are not UTF-8 all become one character. */
function readText(text: BytesColumn): ReadColumn {
  if (examineUtf8(text.dictionary.bytes).invalid === 0) return { column: text };
  return { column: columnOf('string', valuesOf(text)), hasInvalidBytes: true };
}

export function readAs(cells: Cells, type: DataType, spelling: Spelling): ReadColumn {
  if (type === 'string') return readText(cells.text());
  if (type === 'void') return { column: constantColumn(type, null, cells.length) };
  const column = readQuickly(cells, type, spelling);
  if (column) return { column };
  const reading = { kind: 'cast', type } as const;
  return convertTexts(cells.text(), reading, textParser(type, spelling)) as ReadColumn;
}

function* firstTexts(cells: Cells): Generator<string> {
  for (let row = 0; row < Math.min(cells.length, FIRST_CELLS); row++) yield cells.textAt(row);
}

/** In the order in which they first occur. */
function* distinctTexts(cells: Cells): Generator<string> {
  const { dictionary } = cells.text();
  for (let code = 0; code < entryCount(dictionary); code++)
    yield decodeText(dictionary.bytes, dictionary.offsets[code], dictionary.offsets[code + 1]);
}

/**
 * Reads a column as the type that Spark infers for it. As in Spark, a header that comes again has
 * no say in that, so `heading` is passed over where it would make the column text.
 */
export function readInferring(
  cells: Cells,
  heading: string | undefined,
  spelling: Spelling,
): ReadColumn {
  const infer = csvInference(spelling);
  let type: DataType = 'void';
  let obstacle: string | undefined;
  function widenFor(texts: Iterable<string>): void {
    for (const text of texts) {
      const wider = text === '' ? type : infer(type, text);
      if (wider === 'string' && text === heading) continue;
      type = wider;
      if (wider !== 'string') continue;
      obstacle = text;
      return;
    }
  }
  widenFor(firstTexts(cells));
  const column = readQuickly(cells, type, spelling, (text) => infer(type, text) === type);
  if (column) return { column };
  if (obstacle === undefined) widenFor(distinctTexts(cells));
  return { ...readAs(cells, type, spelling), obstacle };
}
