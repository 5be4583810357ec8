// Rewrites a JSON document that holds a table as JSON Lines, so that one reader serves both.
import { invalidArgument } from '../../../common/arguments.ts';
import { suggest } from '../../../common/suggest.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { linesToBlob } from '../encoder.ts';
import { quoted } from '../cells/column-warnings.ts';
import { flag } from '../csv/options.ts';
import { LIMITS } from '../limits.ts';
import { looseFile } from '../../runtime/file-handle.ts';
import type { ReadOptions } from '../source.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { wordingOf } from '../wording.ts';
import type { Wording } from '../wording.ts';
import { childrenOf, findTables, KEY_MARK, tableAt } from './find-table.ts';
import type { FoundTable, Orient } from './find-table.ts';
import { jsonText, parseJson } from './shapes.ts';

export interface UnwrapOptions {
  /** Whether to read the table inside a document, rather than the document as one row. Not in Spark. */
  readonly unwrap?: boolean;
  /** The keys that lead to that table, such as "result.items". Not in Spark. */
  readonly recordPath?: string;
  /** Whether the outer keys of an object of objects name columns or rows, as in pandas. Not in Spark. */
  readonly orient?: Orient;
}

export const UNWRAP_OPTIONS = ['unwrap', 'recordPath', 'orient'];

export function checkUnwrapOptions(
  { unwrap, recordPath, orient }: ReadOptions,
  words: Wording,
): UnwrapOptions {
  if (recordPath != null && typeof recordPath !== 'string')
    throw invalidArgument(
      `The option recordPath cannot be ${describeJs(recordPath)}. Give keys such as "result.items".`,
    );
  if (orient != null && orient !== 'columns' && orient !== 'index')
    throw invalidArgument(
      `The option orient cannot be ${describeJs(orient)}. Give "columns" or "index"; the other layouts are detected.`,
    );
  const isImplied = recordPath != null || orient != null;
  const unwraps = unwrap == null ? isImplied || undefined : (flag(unwrap, 'unwrap') as boolean);
  if (isImplied && !unwraps)
    throw invalidArgument(
      `${words.name('recordPath')} and ${words.name('orient')} need ${words.name('unwrap')}, which is ${words.value('unwrap', false)}. Leave that out.`,
    );
  return { unwrap: unwraps, recordPath: recordPath ?? undefined, orient: orient ?? undefined };
}

interface Unwrapped {
  readonly recordPath: string;
  readonly layout: FoundTable['layout'];
  readonly leftOut: readonly string[];
  readonly otherTables: readonly string[];
  /** The rewritten file, and its columns in their order. */
  readonly table?: { readonly file: FileHandle; readonly names: readonly string[] };
}

const HEAD_BYTES = 256 * 1024;
const LISTED_KEYS = 6;
/** Files that are lines by their name, even if there is only one. */
const NAMED_AS_LINES = /\.(?:jsonl|ndjson)(?:\.gz)?$|(?:^|\/)part-\d{5}[^/]*$/i;

/** Whether a file starts as one object, or as a list of lists, and not as records. */
async function mayWrap(job: Job, file: FileHandle, isAsked: boolean): Promise<boolean> {
  if (file.size > LIMITS.recordBytes) return false;
  if (isAsked) return true;
  if (NAMED_AS_LINES.test(file.path)) return false;
  const head = decodeText(await job.read(file, 0, HEAD_BYTES)).trimStart();
  if (head.startsWith('[')) return /^\[\s*(?:\{[^[\]{}]*\}\s*,\s*)?\[/.test(head);
  return head.startsWith('{') && !/^.*\}\s*[\r\n]\s*\{/.test(head);
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return (
    depth > LIMITS.jsonDepth || Object.values(value).some((item) => isTooDeep(item, depth + 1))
  );
}

/** Nothing for one that is broken or too deep, of which the reader of lines says what is wrong. */
function parseDocument(text: string): unknown {
  try {
    const document = parseJson(text.replace(/([{,]\s*")(?=\d+"\s*:)/g, `$1${KEY_MARK}`));
    return isTooDeep(document) ? undefined : document;
  } catch {
    return undefined;
  }
}

function follow(
  value: unknown,
  recordPath: string,
): { value: unknown; path: string[] } | undefined {
  if (recordPath === '') return { value, path: [] };
  // A key may hold a point of its own.
  for (const [key, child] of childrenOf(value)) {
    const found =
      `${recordPath}.`.startsWith(`${key}.`) && follow(child, recordPath.slice(key.length + 1));
    if (found) return { value: found.value, path: [key, ...found.path] };
  }
  return undefined;
}

/** The paths of all that stands beside the way to a table. */
function besides(document: unknown, { path, used }: FoundTable): string[] {
  const paths: string[] = [];
  let value = document;
  for (let depth = 0; depth < path.length + Number(used !== undefined); depth++) {
    const children = childrenOf(value);
    const taken = depth < path.length ? [path[depth]] : used;
    for (const key of children.keys())
      if (!taken?.includes(key)) paths.push([...path.slice(0, depth), key].join('.'));
    value = children.get(path[depth]);
  }
  return paths;
}

function asLines(file: FileHandle, found: FoundTable): Unwrapped['table'] {
  const rows = found.rows();
  const names = new Set<string>();
  const lineAt = (row: number): string => {
    for (const name of rows[row].keys()) names.add(name);
    return jsonText(Object.fromEntries(rows[row])).replaceAll(`"${KEY_MARK}`, '"');
  };
  const blob = linesToBlob(rows.length, lineAt);
  return { file: looseFile(blob, file.path), names: [...names] };
}

export const unwrapFile = defineStep(
  'find JSON table',
  async (file: FileHandle, options: UnwrapOptions, task): Promise<Unwrapped | undefined> => {
    const { unwrap, recordPath, orient } = options;
    const document = parseDocument(decodeText(await task.read(file, 0, file.size)).trim());
    const tables = findTables(document, orient);
    const paths = tables.map(({ path }) => path.join('.'));
    let chosen: FoundTable | undefined = tables[0];
    if (recordPath !== undefined && document !== undefined) {
      const place = follow(document, recordPath);
      const table = place && tableAt(place.value, orient);
      if (!table)
        throw invalidArgument(
          `${file.path} has no table at ${quoted(recordPath)}. ${suggest(recordPath, paths)}`,
        );
      chosen = { ...table, path: place.path };
    }
    return (
      chosen && {
        recordPath: chosen.path.join('.'),
        layout: chosen.layout,
        leftOut: besides(document, chosen),
        otherTables: paths.slice(1),
        table: unwrap ? asLines(file, chosen) : undefined,
      }
    );
  },
);

const LAYOUTS: Readonly<Record<FoundTable['layout'], string>> = {
  records: 'a list of records',
  values: 'a list of rows without names',
  lists: 'a list for each column',
  split: 'lists of names and of rows',
  table: 'records with their schema',
  columns: 'an object for each column',
  index: 'an object for each row',
};

function listed(keys: readonly string[]): string {
  const more = keys.length > LISTED_KEYS ? ' and more' : '';
  return keys.slice(0, LISTED_KEYS).map(quoted).join(', ') + more;
}

function warningOf(path: string, found: Unwrapped, options: UnwrapOptions, words: Wording): string {
  const { recordPath, layout, leftOut, otherTables } = found;
  const holds = `${path} holds ${LAYOUTS[layout]}${recordPath && ` under ${quoted(recordPath)}`}`;
  if (!options.unwrap)
    return `${holds}, but was read as it stands, as in Spark. For the table, ${words.isForCode ? 'use read.load or ' : ''}set ${words.setting('unwrap', true)}.`;
  const isGrid = layout === 'columns' || layout === 'index';
  return [
    `${holds}, which was read as the table.`,
    leftOut.length > 0 && `Left out: ${listed(leftOut)}.`,
    otherTables.length > 0 &&
      `For another table, set ${words.setting('recordPath')} to one of ${listed(otherTables)}.`,
    isGrid &&
      !options.orient &&
      `To swap rows and columns, set ${words.setting('orient', layout === 'index' ? 'columns' : 'index')}.`,
    `To read the file as it stands, set ${words.setting('unwrap', false)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export interface Tables {
  /** For each file, its table as lines, or nothing if it is to be read as it stands. */
  readonly files: readonly (FileHandle | undefined)[];
  /** The columns of those tables, in order. */
  readonly names: readonly string[];
  readonly warnings: readonly string[];
  readonly inForce: UnwrapOptions;
}

/** With `unwrap` left out, it only warns of the tables that it finds. */
export async function unwrapAll(
  job: Job,
  files: readonly FileHandle[],
  options: UnwrapOptions,
): Promise<Tables> {
  const words = wordingOf(job);
  const isNamed = options.recordPath !== undefined;
  const isAsked = isNamed || options.orient !== undefined;
  const candidates: FileHandle[] = [];
  for (const file of options.unwrap === false ? [] : files)
    if (await mayWrap(job, file, isAsked)) candidates.push(file);
  // Where some files are lines, one with a single object is most likely a single row.
  const looks = candidates.length === files.length;
  const found = looks ? await job.collect(Dataset.of(files).map(unwrapFile, options)) : [];
  const tables = found.filter((table) => table !== undefined);
  if (isAsked && tables.length < files.length) {
    throw invalidArgument(
      `${words.name('recordPath')} and ${words.name('orient')} need one JSON document of up to ${LIMITS.recordBytes / 2 ** 20} MiB that holds a table, ` +
        `and ${files[Math.max(0, found.indexOf(undefined))].path} is none. Leave them out.`,
    );
  }
  if (tables.length < files.length) return { files: [], names: [], warnings: [], inForce: {} };
  // Files that were read alike share a warning.
  const kinds = tables.map(({ recordPath, layout }) => `${layout} ${recordPath}`);
  const warnings = tables.flatMap((table, i) =>
    !isNamed && kinds.indexOf(kinds[i]) === i
      ? warningOf(files[i].path, table, options, words)
      : [],
  );
  const [{ recordPath }] = tables;
  return {
    files: tables.map(({ table }) => table?.file),
    names: tables.flatMap(({ table }) => table?.names ?? []),
    warnings,
    inForce: options.unwrap && recordPath && warnings.length === 1 ? { recordPath } : {},
  };
}
