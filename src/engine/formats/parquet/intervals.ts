// Parquet holds an interval as a plain number. Only Spark's schema in the metadata says what it counts.
import type { KeyValue, SchemaElement } from 'hyparquet';
import type { SpanType } from '../../types/definition.ts';
import { isDayTime, isYearMonth } from '../../types/values/interval.ts';
import { isRecord } from '../../types/values/rows.ts';

export const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

export interface MarkedElement extends SchemaElement {
  readonly interval?: SpanType;
}

/** The names of the types that hold no other, in the order of the file's columns. */
function leavesOf(json: unknown): string[] {
  if (!isRecord(json)) return [String(json)];
  if (Array.isArray(json.fields)) return json.fields.flatMap((field) => leavesOf(field.type));
  const parts = [json.elementType, json.keyType, json.valueType, json.sqlType];
  return parts.filter(Boolean).flatMap(leavesOf);
}

export function withIntervals(
  elements: SchemaElement[],
  metadata: readonly KeyValue[] = [],
): MarkedElement[] {
  const json = metadata.find(({ key }) => key === SPARK_SCHEMA)?.value;
  if (!json?.includes('"interval ')) return elements;
  const names = leavesOf(JSON.parse(json));
  const leaves = elements.filter(({ type }) => type !== undefined);
  if (names.length !== leaves.length) return elements;
  const nameOf = new Map(leaves.map((leaf, i) => [leaf, names[i]]));
  return elements.map((element) => {
    const name = nameOf.get(element) ?? '';
    const isStored = element.type === 'INT32' ? isYearMonth(name) : isDayTime(name);
    return isStored ? { ...element, interval: name as SpanType } : element;
  });
}
