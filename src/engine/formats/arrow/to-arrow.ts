import * as arrow from 'apache-arrow';
import type {
  Batch,
  BytesColumn,
  ColumnData,
  DecimalColumn,
  ListColumn,
  LongColumn,
  NumberColumn,
  StructColumn,
  VectorColumn,
} from '../../columns/column.ts';
import { compactList } from '../../columns/copy-lists.ts';
import { halvesOf } from '../../columns/longs.ts';
import { rowRange } from '../../columns/take.ts';
import { timestampsToLongs } from '../../columns/timestamps.ts';
import { denseValues } from '../../columns/vector-rows.ts';
import { wideValuesOf } from '../../columns/wholes.ts';
import { decimalParts, kindOfType, structFields } from '../../types/data-type.ts';
import type { StructField, TypeKind } from '../../types/data-type.ts';
import { EXACT_MAPS, EXACT_WIDTHS } from '../exact-widths.ts';

// Only makeData is used here: Arrow's builders compile code, which a strict CSP forbids.

function plainBytes({ codes, dictionary: { offsets, bytes } }: BytesColumn): {
  valueOffsets: Int32Array;
  data: Uint8Array;
} {
  const valueOffsets = new Int32Array(codes.length + 1);
  codes.forEach(
    (code, row) => (valueOffsets[row + 1] = valueOffsets[row] + offsets[code + 1] - offsets[code]),
  );
  const data = new Uint8Array(valueOffsets[codes.length]);
  for (let row = 0, at = 0; row < codes.length; row++) {
    for (let from = offsets[codes[row]]; at < valueOffsets[row + 1];) data[at++] = bytes[from++];
  }
  return { valueOffsets, data };
}

function packBits(values: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array((values.length + 7) >> 3);
  for (let row = 0; row < values.length; row++) bits[row >> 3] |= values[row] << (row & 7);
  return bits;
}

type Rows = Pick<ColumnData, 'length' | 'validity'>;

function makeData({ length, validity }: Rows, type: arrow.DataType, buffers: object): arrow.Data {
  return arrow.makeData({ length, nullBitmap: validity ?? undefined, type, ...buffers });
}

function fieldOf(name: string, { type }: arrow.Data): arrow.Field {
  const isNarrow = arrow.DataType.isInt(type) && type.bitWidth < 32;
  const marks = new Map(isNarrow ? [[EXACT_WIDTHS, 'true']] : []);
  if (arrow.DataType.isMap(type)) marks.set(EXACT_MAPS, 'true');
  return new arrow.Field(name, type, true, marks);
}

function listData(rows: Rows, valueOffsets: Int32Array, child: arrow.Data): arrow.Data {
  return makeData(rows, new arrow.List(fieldOf('element', child)), { valueOffsets, child });
}

function structData(
  rows: Rows,
  fields: readonly StructField[],
  columns: readonly ColumnData[],
): arrow.Data<arrow.Struct> {
  const children = columns.map(toData);
  const type = new arrow.Struct(children.map((child, i) => fieldOf(fields[i].name, child)));
  return makeData(rows, type, { children }) as arrow.Data<arrow.Struct>;
}

function mapData(column: ListColumn): arrow.Data {
  const { offsets, elements } = compactList(column);
  const children = (elements as StructColumn).children.map(toData);
  // Arrow demands that neither an entry nor its key be declared nullable.
  const key = fieldOf('key', children[0]).clone({ nullable: false });
  const entry = new arrow.Struct([key, fieldOf('value', children[1])]);
  const child = makeData({ length: elements.length, validity: null }, entry, { children });
  const type = new arrow.Map_(new arrow.Field('entries', entry, false));
  return makeData(column, type, { valueOffsets: offsets, child });
}

/** For a column whose buffer is already as Arrow has it. */
function sharing(Type: new () => arrow.DataType): (column: NumberColumn) => arrow.Data {
  return (column) => makeData(column, new Type(), { data: column.values });
}

function narrowing(
  Type: new () => arrow.DataType,
  Narrow: new (values: ArrayLike<number>) => ArrayBufferView,
): (column: NumberColumn) => arrow.Data {
  return (column) => makeData(column, new Type(), { data: new Narrow(column.values) });
}

const WRITERS: Record<TypeKind, (column: never) => arrow.Data> = {
  void: (column: NumberColumn) => makeData(column, new arrow.Null(), {}),
  boolean: (column: NumberColumn) =>
    makeData(column, new arrow.Bool(), { data: packBits(column.values) }),
  byte: narrowing(arrow.Int8, Int8Array),
  short: narrowing(arrow.Int16, Int16Array),
  integer: sharing(arrow.Int32),
  long: (column: LongColumn) => makeData(column, new arrow.Int64(), { data: wideValuesOf(column) }),
  float: sharing(arrow.Float32),
  double: sharing(arrow.Float64),
  decimal(column: DecimalColumn) {
    const { precision, scale } = decimalParts(column.type);
    const data = new Uint32Array(halvesOf(wideValuesOf(column)));
    return makeData(column, new arrow.Decimal(scale, precision), { data });
  },
  string: (column: BytesColumn) => makeData(column, new arrow.Utf8(), plainBytes(column)),
  binary: (column: BytesColumn) => makeData(column, new arrow.Binary(), plainBytes(column)),
  date: sharing(arrow.DateDay),
  timestamp(column: NumberColumn) {
    const data = timestampsToLongs(column.values);
    return makeData(column, new arrow.TimestampMicrosecond('UTC'), { data });
  },
  yearMonth: sharing(arrow.IntervalYearMonth),
  dayTime: (column: LongColumn) =>
    makeData(column, new arrow.DurationMicrosecond(), { data: wideValuesOf(column) }),
  interval: (column: BytesColumn) => makeData(column, new arrow.Utf8(), plainBytes(column)),
  vector(column: VectorColumn) {
    const offsets = rowRange(0, column.length + 1).map((row) => row * column.size);
    const values = arrow.makeData({ type: new arrow.Float64(), data: denseValues(column) });
    return listData(column, offsets, values);
  },
  array(column: ListColumn) {
    const { offsets, elements } = compactList(column);
    return listData(column, offsets, toData(elements));
  },
  map: mapData,
  struct: (column: StructColumn) => structData(column, structFields(column.type), column.children),
};

function toData(column: ColumnData): arrow.Data {
  return WRITERS[kindOfType(column.type)](column as never);
}

/** A record batch for each partition. A vector becomes a list of doubles. */
export function toArrowTable(
  fields: readonly StructField[],
  batches: readonly Batch[],
): arrow.Table {
  const structs = batches.map(({ columns, length }) =>
    structData({ length, validity: null }, fields, columns),
  );
  const schema = new arrow.Schema(structs[0].type.children);
  return new arrow.Table(
    schema,
    structs.map((struct) => new arrow.RecordBatch(schema, struct)),
  );
}
