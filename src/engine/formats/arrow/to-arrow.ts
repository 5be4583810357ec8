import * as arrow from 'apache-arrow';
import type { Batch, BytesColumn, ColumnData } from '../../columns/column.ts';
import { halvesOf } from '../../columns/longs.ts';
import { rowRange } from '../../columns/take.ts';
import { timestampsToLongs } from '../../columns/timestamps.ts';
import { denseValues } from '../../columns/vector-rows.ts';
import { wideValuesOf } from '../../columns/wholes.ts';
import { decimalParts, structFields } from '../../types/data-type.ts';
import type { StructField } from '../../types/data-type.ts';

// Only makeData is used here: Arrow's builders compile code, which a strict CSP forbids.

const NUMBER_TYPES = {
  integer: () => new arrow.Int32(),
  float: () => new arrow.Float32(),
  double: () => new arrow.Float64(),
  date: () => new arrow.DateDay(),
};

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

function structData(
  names: readonly string[],
  columns: readonly ColumnData[],
  base: object,
): arrow.Data<arrow.Struct> {
  const children = columns.map(toData);
  const type = new arrow.Struct(
    children.map((child, i) => new arrow.Field(names[i], child.type, true)),
  );
  return arrow.makeData({ ...base, type, children });
}

function toData(column: ColumnData): arrow.Data {
  const { length } = column;
  const base = { length, nullBitmap: column.validity ?? undefined };
  const make = (type: arrow.DataType, buffers: object): arrow.Data =>
    arrow.makeData({ ...base, type, ...buffers });
  const list = (valueOffsets: Int32Array, child: arrow.Data): arrow.Data =>
    make(new arrow.List(new arrow.Field('element', child.type, true)), { valueOffsets, child });
  switch (column.layout) {
    case 'number': {
      const { type, values } = column;
      if (type === 'void') return make(new arrow.Null(), {});
      if (type === 'boolean') return make(new arrow.Bool(), { data: packBits(values) });
      if (type !== 'timestamp') return make(NUMBER_TYPES[type](), { data: values });
      return make(new arrow.TimestampMicrosecond('UTC'), { data: timestampsToLongs(values) });
    }
    case 'long':
      return make(new arrow.Int64(), { data: wideValuesOf(column) });
    case 'decimal': {
      const { precision, scale } = decimalParts(column.type);
      return make(new arrow.Decimal(scale, precision), {
        data: new Uint32Array(halvesOf(wideValuesOf(column))),
      });
    }
    case 'bytes':
      return make(
        column.type === 'string' ? new arrow.Utf8() : new arrow.Binary(),
        plainBytes(column),
      );
    case 'list':
      return list(column.offsets, toData(column.elements));
    case 'struct':
      return structData(
        structFields(column.type).map(({ name }) => name),
        column.children,
        base,
      );
    case 'vector': {
      const values = arrow.makeData({ type: new arrow.Float64(), data: denseValues(column) });
      return list(
        rowRange(0, length + 1).map((row) => row * column.size),
        values,
      );
    }
  }
}

/** A record batch for each partition. A vector becomes a list of doubles. */
export function toArrowTable(
  fields: readonly StructField[],
  batches: readonly Batch[],
): arrow.Table {
  const names = fields.map(({ name }) => name);
  const structs = batches.map(({ columns, length }) => structData(names, columns, { length }));
  const schema = new arrow.Schema(structs[0].type.children);
  return new arrow.Table(
    schema,
    structs.map((struct) => new arrow.RecordBatch(schema, struct)),
  );
}
