// Finds the table in a JSON document: records inside a wrapper, or one of the layouts of pandas.
import { isRecord } from '../../types/values/from-js.ts';
import { columnNames } from '../csv/detect-layout.ts';
import { checkColumnCount } from '../limits.ts';
import { numberText } from './shapes.ts';

export type Orient = 'columns' | 'index';

/** Objects are maps here, since a plain object would sort keys such as "2" and "1". */
type Members = ReadonlyMap<string, unknown>;

export interface FoundTable {
  /** The keys that lead to it. */
  readonly path: readonly string[];
  readonly layout: 'records' | 'values' | 'lists' | 'split' | 'table' | Orient;
  readonly length: number;
  /** The keys at the end of the path that make the table, if it is not all of them. */
  readonly used?: readonly string[];
  readonly rows: () => Members[];
}

/** Put before a key of digits while it is parsed, so that it keeps its place. */
export const KEY_MARK = '\ue001';

const USUAL_KEY = /^(?:data|records|results?|items|rows|values?|features|hits|entries|docs)$/i;
const WHOLE = /^(?:0|[1-9]\d{0,14})$/;

function membersOf(value: unknown): Members | undefined {
  if (!isRecord(value)) return undefined;
  return new Map(Object.entries(value).map(([key, item]) => [key.replace(KEY_MARK, ''), item]));
}

function isListOf<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.length > 0 && value.every(isItem);
}

function isRecordList(value: unknown): value is unknown[] {
  return (
    Array.isArray(value) &&
    value.some(isRecord) &&
    value.every((item) => item === null || isRecord(item))
  );
}

const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const countsUp = (labels: readonly unknown[]): boolean =>
  labels.every((label, i) => String(label) === String(i));

function zipped(names: readonly string[], rows: readonly unknown[][]): Members[] {
  const width = rows.reduce((most, row) => Math.max(most, row.length), names.length);
  checkColumnCount('A table in the JSON', width);
  const all = columnNames(Array.from({ length: width }, (_, i) => names[i] ?? ''));
  return rows.map((row) => new Map(all.map((name, i) => [name, row[i] ?? null])));
}

/** The rows' labels become a first column, unless they only count the rows. */
function labelled(rows: Members[], labels: readonly unknown[]): Members[] {
  if (labels.length !== rows.length || countsUp(labels)) return rows;
  let name = 'index';
  while (rows.some((row) => row.has(name))) name = `_${name}`;
  const areWhole = labels.every((label) => WHOLE.test(String(label)));
  return rows.map((row, i) => new Map([[name, areWhole ? Number(labels[i]) : labels[i]], ...row]));
}

type Layout = Omit<FoundTable, 'path'>;

function recordsOf(list: readonly unknown[]): Members[] {
  return list.map((item) => membersOf(item) ?? new Map());
}

function inList(value: unknown): Layout | undefined {
  if (isRecordList(value))
    return { layout: 'records', length: value.length, rows: () => recordsOf(value) };
  if (!isListOf(value, isList)) return undefined;
  if (value[0].length === 0 || value.some(({ length }) => length !== value[0].length))
    return undefined;
  return { layout: 'values', length: value.length, rows: () => zipped([], value) };
}

function nameOfColumn(column: unknown): string {
  if (isRecord(column)) return String(column.name ?? column.id ?? column.label ?? '');
  return isList(column) ? column.join('_') : String(column);
}

/** What pandas calls "split" and "table": the names stand beside the rows. */
function besideNames(members: Members): Layout | undefined {
  const data = members.get('data');
  const schema = members.get('schema');
  if (isRecord(schema) && isList(schema.fields) && isRecordList(data)) {
    const rows = (): Members[] => {
      const records = recordsOf(data);
      if (!countsUp(records.map((record) => record.get('index')))) return records;
      return records.map((record) => new Map([...record].filter(([key]) => key !== 'index')));
    };
    return { layout: 'table', length: data.length, used: ['schema', 'data'], rows };
  }
  const namesKey = ['columns', 'fields', 'headers'].find((key) => isList(members.get(key)));
  const rowsKey = ['data', 'rows', 'values'].find((key) => isListOf(members.get(key), isList));
  if (!namesKey || !rowsKey) return undefined;
  const names = (members.get(namesKey) as unknown[]).map(nameOfColumn);
  const lists = members.get(rowsKey) as unknown[][];
  const labels = members.get('index');
  return {
    layout: 'split',
    length: lists.length,
    used: [namesKey, rowsKey, 'index'],
    rows: () => labelled(zipped(names, lists), isList(labels) ? labels : []),
  };
}

function inLists(members: Members): Layout | undefined {
  const lists = [...members.values()];
  if (!isListOf(lists, isList) || lists.length < 2) return undefined;
  const { length } = lists[0];
  if (length < 2 || lists.some((list) => list.length !== length || list.some(isRecord)))
    return undefined;
  const rows = (): Members[] =>
    Array.from(
      { length },
      (_, row) => new Map([...members.keys()].map((key, i) => [key, lists[i][row]])),
    );
  return { layout: 'lists', length, rows };
}

function isOfOneKind(values: readonly unknown[]): boolean {
  const kindOf = (value: unknown): string => (numberText(value) ? 'number' : typeof value);
  return new Set(values.filter((value) => value != null).map(kindOf)).size < 2;
}

/** Rows are labelled by numbers more often than columns are, and a column holds one kind of value. */
function orientOf(outer: readonly string[], inner: readonly string[], parts: Members[]): Orient {
  if (countsUp(inner) !== countsUp(outer)) return countsUp(inner) ? 'columns' : 'index';
  const fitsColumns = parts.every((part) => isOfOneKind([...part.values()]));
  const fitsIndex = inner.every((key) => isOfOneKind(parts.map((part) => part.get(key))));
  if (fitsColumns !== fitsIndex) return fitsColumns ? 'columns' : 'index';
  const areLabels = (keys: readonly string[]): boolean => keys.every((key) => /^\d/.test(key));
  return areLabels(outer) && !areLabels(inner) ? 'index' : 'columns';
}

/** An object of objects that share their keys: by column and then row, or the other way round. */
function inGrid(members: Members, orient: Orient | undefined): Layout | undefined {
  const objects = [...members.values()];
  if (!isListOf(objects, isRecord)) return undefined;
  const parts = recordsOf(objects);
  const outer = [...members.keys()];
  const inner = [...new Set(parts.flatMap((part) => [...part.keys()]))];
  const shared = inner.filter((key) => parts.every((part) => part.has(key)));
  const isNumbered = [outer, inner].some((keys) => keys.every((key) => WHOLE.test(key)));
  const isGrid = shared.length >= inner.length / 2 && (outer.length > 1 || isNumbered);
  if (inner.length === 0 || !(orient || isGrid)) return undefined;
  const layout = orient ?? (shared.length < inner.length ? 'index' : orientOf(outer, inner, parts));
  if (layout === 'index')
    return { layout, length: outer.length, rows: () => labelled(parts, outer) };
  const rowAt = (label: string): Members =>
    new Map(outer.map((name, i) => [name, parts[i].get(label) ?? null]));
  return { layout, length: inner.length, rows: () => labelled(inner.map(rowAt), inner) };
}

/** The table that a value is as a whole. */
export function tableAt(value: unknown, orient?: Orient): Layout | undefined {
  const members = membersOf(value);
  if (!members) return inList(value);
  return besideNames(members) ?? inLists(members) ?? inGrid(members, orient);
}

/** What a wrapper holds. A list of unlike things, such as [metadata, records], is one too. */
export function childrenOf(value: unknown): Members {
  if (isList(value)) return new Map(value.map((item, i) => [String(i), item]));
  return membersOf(value) ?? new Map();
}

function tablesIn(value: unknown, path: readonly string[], orient?: Orient): FoundTable[] {
  if (typeof value !== 'object') return [];
  const own = tableAt(value, orient);
  const isGrid = own?.layout === 'columns' || own?.layout === 'index';
  if (own && !isGrid) return [{ ...own, path }];
  if (isList(value) && path.length > 0) return [];
  const children = [...childrenOf(value)];
  const inner = children.flatMap(([key, child]) => tablesIn(child, [...path, key], orient));
  // A wrapper may look like a grid, but has no table in each of several parts.
  const holders = new Set(inner.map((table) => table.path[path.length]));
  const isWrapper = holders.size === 1;
  const isData =
    path.length === 0 || USUAL_KEY.test(path[path.length - 1]) || (own?.length ?? 0) > 2;
  return own && isData && !isWrapper ? [{ ...own, path }] : inner;
}

/** All the tables in a document, the likeliest first: one under a usual key, and then the longest. */
export function findTables(document: unknown, orient?: Orient): FoundTable[] {
  const isUsual = ({ path }: FoundTable): number => Number(path.some((key) => USUAL_KEY.test(key)));
  return tablesIn(document, [], orient).sort(
    (a, b) => isUsual(b) - isUsual(a) || b.length - a.length,
  );
}
