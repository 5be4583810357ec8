import inspect from 'object-inspect';
import { Catalog } from '../client/catalog.ts';
import { Cluster } from '../client/cluster.ts';
import { RuntimeConfig } from '../client/config.ts';
import { Files } from '../client/files.ts';
import { DataFrameReader } from '../client/reader.ts';
import { SparkContext } from '../client/spark-context.ts';
import { SparkSession } from '../client/spark-session.ts';
import { GroupedData } from '../engine/api/grouped-data.ts';
import { WindowSpec } from '../engine/expressions/window-spec.ts';
import { DataFrameWriter } from '../engine/api/writer.ts';
import { RDD } from '../engine/api/rdd.ts';
import { isRecord } from '../engine/types/values/from-js.ts';
import { BinaryClassificationMetrics } from '../ml/evaluation/binary.ts';
import { MulticlassMetrics } from '../ml/evaluation/multiclass.ts';
import { Matrix } from '../ml/matrix.ts';
import { Params } from '../ml/stage.ts';
import { ParamGridBuilder } from '../ml/tuning/param-grid.ts';
import { Registry } from '../ops/registry.ts';
import { ActiveRun } from '../ops/tracking/active-run.ts';
import { Tracking } from '../ops/tracking/tracking.ts';
import { ManualClock } from '../ops/workflows/clock.ts';
import { Workflows } from '../ops/workflows/workflows.ts';
import { membersOf } from './members.ts';

const MOST = { items: 100, characters: 20_000, depth: 8 };
const LINE_WIDTH = 100;

/** The build shortens the names of classes, but not these keys. Their fields would tell a user nothing. */
const TOOLS = {
  ActiveRun,
  BinaryClassificationMetrics,
  Catalog,
  Cluster,
  DataFrameReader,
  DataFrameWriter,
  Files,
  GroupedData,
  ManualClock,
  MulticlassMetrics,
  ParamGridBuilder,
  RDD,
  Registry,
  RuntimeConfig,
  SparkContext,
  SparkSession,
  Tracking,
  WindowSpec,
  Workflows,
};

function toolName(value: unknown): string | undefined {
  return Object.entries(TOOLS).find(([, tool]) => value instanceof tool)?.[0];
}

/** `inspect` prints this as the text itself, with no quotes. */
function verbatim(text: string): object {
  return { inspect: () => text };
}

function oneLine(value: unknown, depth = 0): string {
  return inspect(printable(value, depth), { depth: MOST.depth + 1 });
}

function matrixTitle({ numRows, numCols }: Matrix): string {
  return `Matrix(${numRows} × ${numCols})`;
}

function paramsOf({ params }: Params): object {
  return Object.fromEntries(Object.entries(params).filter(([, value]) => value != null));
}

/** One line, for an object that its fields describe badly. */
function ownWords(value: object, depth: number): string | undefined {
  if (value instanceof Matrix) return `${matrixTitle(value)} ${oneLine(value.toArray(), depth)}`;
  if (value instanceof Params) return `${value.kind} ${oneLine(paramsOf(value), depth)}`;
  // A table's dates hold its wall-clock time in UTC, which the local zone would shift.
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof Blob) return `Blob(${value.size} bytes)`;
  if (value instanceof Promise) return '[A promise: put await before it]';
  const tool = toolName(value);
  if (tool) return `[${tool}]`;
  const hasOwnText = !isRecord(value) && !/\[native code\]/.test(String(value.toString));
  return hasOwnText ? String(value) : undefined;
}

/** A copy in which such objects, at any depth, are their own words. */
function printable(value: unknown, depth = 0, holders: readonly unknown[] = []): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (holders.includes(value)) return verbatim('[Circular]');
  if (depth >= MOST.depth) return verbatim('…');
  const words = ownWords(value, depth + 1);
  if (words !== undefined) return verbatim(words);

  const copy = (member: unknown): unknown => printable(member, depth + 1, [...holders, value]);
  if (Array.isArray(value)) {
    const more = value.length - MOST.items;
    const items = value.slice(0, MOST.items).map(copy);
    return more > 0 ? [...items, verbatim(`… ${more} more`)] : items;
  }
  if (value instanceof Set) return new Set([...value].map(copy));
  if (value instanceof Map)
    return new Map([...value].map(([key, item]) => [copy(key), copy(item)]));
  const isBuiltIn = Object.prototype.toString.call(value) !== '[object Object]';
  if (isBuiltIn || typeof (value as { inspect?: unknown }).inspect === 'function') return value;
  const fields = Object.entries(value).map(([name, field]) => [name, copy(field)]);
  const prototype = Object.getPrototypeOf(value) as object | null;
  return Object.setPrototypeOf(Object.fromEntries(fields), prototype ?? Object.prototype);
}

/** A line for each row, with the columns under each other. */
function grid(matrix: Matrix): string {
  const rows = matrix
    .toArray()
    .slice(0, MOST.items)
    .map((row) => row.slice(0, MOST.items).map(String));
  const widths = (rows[0] ?? []).map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = rows.map((row) => row.map((entry, i) => entry.padStart(widths[i])).join('  '));
  const isCut = Math.max(matrix.numRows, matrix.numCols) > MOST.items;
  const limit = isCut ? `, up to its first ${MOST.items} rows and columns` : '';
  return [matrixTitle(matrix) + limit, ...lines].join('\n');
}

/** A line for each member, for what is too long for one. */
function spread(value: unknown): string | undefined {
  if (isRecord(value)) return inspect(printable(value), { depth: MOST.depth + 1, indent: 2 });
  if (!Array.isArray(value) || value.every((item) => typeof item === 'number')) return undefined;
  return `[\n${value.map((item) => `  ${oneLine(item)},\n`).join('')}]`;
}

function inFull(value: unknown): string {
  if (value instanceof Matrix) return grid(value);
  if (value instanceof RDD)
    return `An RDD, which runs when an action such as take(5) asks for it:\n${value.toDebugString()}`;
  if (value instanceof Params) return `${value.kind} ${inFull(paramsOf(value))}`;
  const tool = toolName(value);
  if (tool) return `${tool}, which has:\n${wrapped(membersOf(value).sort().join(', '))}`;
  const brief = oneLine(value);
  return brief.length > LINE_WIDTH ? (spread(value) ?? brief) : brief;
}

function wrapped(list: string): string {
  return list.replace(new RegExp(`(.{1,${LINE_WIDTH}})(?: |$)`, 'g'), '$1\n').trimEnd();
}

/** A value as a cell prints it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return value;
  const isLong = Array.isArray(value) && value.length > MOST.items;
  const text = inFull(isLong ? value.slice(0, MOST.items) : value);
  const cut = text.length > MOST.characters ? `${text.slice(0, MOST.characters)}…` : text;
  return isLong ? `${cut} and ${value.length - MOST.items} more` : cut;
}
