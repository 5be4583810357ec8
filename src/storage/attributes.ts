// What the layers above note about a file or folder. It lies in the entry, so that it is
// moved, deleted, checkpointed and backed up with the file, in the same transaction.
import { PercikError } from '../common/errors.ts';
import { Namespace } from './namespace.ts';
import type { Entry } from './namespace.ts';
import { nameOf, ROOT } from './paths.ts';
import type { Transaction } from './store.ts';
import type { Attributes, KeptOptions } from './types.ts';

/** Version 1 was one file for all paths; `old-imports.ts` reads it. */
const READING_VERSION = 2;

export function readOptionsOf({ path, attributes }: Entry): KeptOptions | undefined {
  const reading = attributes?.reading;
  if (!reading || reading.version === READING_VERSION) return reading?.options;
  throw new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `The way to read ${path} was saved by a newer Percik. Reload the page to get that version.`,
  );
}

export function withReadOptions(entry: Entry, options: KeptOptions): Entry {
  const reading =
    Object.keys(options).length > 0 ? { version: READING_VERSION, options } : undefined;
  return { ...entry, attributes: { ...entry.attributes, reading } };
}

/** A table name follows from the file's name, so it lasts through a move but not a rename. */
export function movedEntry(entry: Entry, path: string): Entry {
  const tableName = entry.attributes?.tableName;
  if (!tableName || nameOf(path) === nameOf(entry.path)) return { ...entry, path };
  const attributes = { reading: entry.attributes?.reading, formerTableName: tableName };
  return { ...entry, path, attributes };
}

/** A copy is read like its original, and gets a name of its own. */
export function copiedAttributes({ attributes }: Entry): Attributes | undefined {
  return attributes?.reading && { reading: attributes.reading };
}

/** What is written over another takes its table name, but not the way that it was read. */
export function replacingEntry(entry: Entry, replaced: Entry | undefined): Entry {
  const tableName = replaced?.attributes?.tableName;
  return tableName ? { ...entry, attributes: { ...entry.attributes, tableName } } : entry;
}

/** Gives each path its table name, unless another tab has named it, or taken the name, meanwhile. */
export async function claimTableNames(
  records: Transaction,
  wanted: ReadonlyMap<string, string>,
): Promise<void> {
  const names = new Namespace(records);
  const entries = await names.beneath(ROOT);
  const taken = new Set(entries.map(({ attributes }) => attributes?.tableName));
  for (const entry of entries) {
    const tableName = wanted.get(entry.path);
    if (!tableName || taken.has(tableName) || entry.attributes?.tableName) continue;
    await names.add({ ...entry, attributes: { ...entry.attributes, tableName } });
  }
}
