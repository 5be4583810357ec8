// Which stored files are data, and the name by which SQL knows each.
import { shortName, tableAt } from '../engine/formats/warehouse.ts';
import type { Entry } from '../storage/namespace.ts';
import { ENTRY_FILE, nameOf, parentOf, ROOT } from '../storage/paths.ts';

const MARKERS = ['_SUCCESS', ENTRY_FILE];
const NOT_DATA = /\.(ipynb|percik)$/;
/** Spark skips such names, which writers give to their own records. A spreadsheet is never one. */
const HIDDEN = /^(\.|_(?!.*\.(csv|tsv|xlsx)$))/i;
const EXTENSIONS = /(\.\w{1,7}){1,2}$/;

/** A file, or a folder of parts, with the files that hold its rows. */
export interface DataEntry {
  readonly entry: Entry;
  readonly parts: readonly Entry[];
}

export interface Holdings {
  /** In the order in which they were stored. */
  readonly data: readonly DataEntry[];
  /** The stored tables and views by name, told without reading any file. */
  readonly tables: ReadonlyMap<string, 'table' | 'view'>;
}

function isPart({ path, isDirectory }: Entry): boolean {
  return isDirectory ? nameOf(path).includes('=') : nameOf(path).startsWith('part-');
}

export function holdingsOf(entries: readonly Entry[]): Holdings {
  const byFolder = new Map<string, Entry[]>();
  for (const entry of entries) {
    const siblings = byFolder.get(parentOf(entry.path));
    if (siblings) siblings.push(entry);
    else byFolder.set(parentOf(entry.path), [entry]);
  }
  const childrenOf = (folder: string): Entry[] => byFolder.get(folder) ?? [];
  const filesOf = (entry: Entry): Entry[] =>
    entry.isDirectory ? childrenOf(entry.path).flatMap(filesOf) : [entry];
  const data: DataEntry[] = [];
  const tables = new Map<string, 'table' | 'view'>();

  function visit(entry: Entry): void {
    const { path, isDirectory } = entry;
    if (HIDDEN.test(nameOf(path))) return;
    if (!isDirectory) {
      if (!NOT_DATA.test(path)) data.push({ entry, parts: [entry] });
      return;
    }
    const children = childrenOf(path);
    const names = children.map((child) => nameOf(child.path));
    const hasParts = MARKERS.some((marker) => names.includes(marker));
    const id = tableAt(path);
    if (id && names.includes(ENTRY_FILE))
      tables.set(shortName(id), children.length > 1 ? 'table' : 'view');
    else if (hasParts) data.push({ entry, parts: filesOf(entry) });
    // A file that has strayed among parts can still be found.
    for (const child of children) if (!hasParts || !isPart(child)) visit(child);
  }

  childrenOf(ROOT).forEach(visit);
  data.sort(
    (a, b) => a.entry.modified - b.entry.modified || (a.entry.path < b.entry.path ? -1 : 1),
  );
  return { data, tables };
}

function identifier(text: string): string {
  const name = text
    .toLowerCase()
    .replace(/[^\p{L}\d_]+/gu, '_')
    .replace(/^_+|_+$/g, '');
  return /^(\d|$|(order|group|select|from|join|values|window|limit)$)/.test(name)
    ? `t_${name}`
    : name;
}

/** The name that a file gets if it is free: `Sales 2024.csv` gives `sales_2024`. */
export function plainNameOf(path: string): string {
  return identifier(nameOf(path).replace(EXTENSIONS, ''));
}

/** For a file whose plain name is taken: with what sets it apart from the holder, or else a number. */
function otherNameOf(path: string, holders: ReadonlyMap<string, string>): string {
  const plain = plainNameOf(path);
  const withFolder = identifier(`${nameOf(parentOf(path))}_${plain}`);
  const withExtension = identifier(nameOf(path));
  const isNamesake = nameOf(holders.get(plain) ?? '') === nameOf(path);
  const telling = isNamesake ? [withFolder] : [withExtension, withFolder];
  let name = telling.find((candidate) => !holders.has(candidate));
  for (let number = 2; !name; number++)
    if (!holders.has(`${plain}_${number}`)) name = `${plain}_${number}`;
  return name;
}

/** Names, by path, for the data that has none. A name that is held is never given again. */
export function newNames(
  entries: readonly Entry[],
  { data, tables }: Holdings,
): Map<string, string> {
  const holders = new Map([...tables.keys()].map((name) => [name, '']));
  for (const { path, attributes } of entries)
    if (attributes?.tableName) holders.set(attributes.tableName, path);
  const names = new Map<string, string>();
  const give = (path: string, name: string): void => {
    names.set(path, name);
    holders.set(name, path);
  };
  const unnamed = data.flatMap(({ entry }) => (entry.attributes?.tableName ? [] : entry.path));
  for (const path of unnamed) if (!holders.has(plainNameOf(path))) give(path, plainNameOf(path));
  for (const path of unnamed) if (!names.has(path)) give(path, otherNameOf(path, holders));
  return names;
}
