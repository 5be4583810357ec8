import { PercikError } from '../../common/errors.ts';
import { newFileId } from '../../storage/block-manager.ts';
import { childOf, ENTRY_FILE, nameOf, parentOf } from '../../storage/paths.ts';
import type { StoredFile } from '../../storage/types.ts';
import type { Job } from '../runtime/program.ts';
import type { StructField } from '../types/data-type.ts';
import { decodeText } from '../types/values/utf8.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

/** What a statement said of a column, besides its name and type. */
export interface ColumnNotes {
  readonly comment?: string;
  /** The SQL of the value that it gets when an INSERT gives none. */
  readonly default?: string;
  /** For CHAR and VARCHAR: which it is, and the most characters that it takes. */
  readonly text?: { readonly kind: 'char' | 'varchar'; readonly longest: number };
}

/** What a statement said of a table or view. */
export interface Notes {
  readonly comment?: string;
  readonly properties: Readonly<Record<string, string>>;
  /** For each column in order, partition columns last. */
  readonly columns: readonly ColumnNotes[];
}

export interface TableDefinition extends Notes {
  /** The options for reading files that others wrote: those at `location`, and those of LOAD DATA. */
  readonly reading: Readonly<Record<string, unknown>>;
  /** Where an external table's files are. They are not its own, and outlast it. */
  readonly location?: string;
  /** Whether it was made with detection off, and so reads those files as Spark does. */
  readonly readsAsSpark?: boolean;
}

/** How a folder's part files were written, so that neither a reader nor an append has to guess. */
export interface PartsEntry {
  /** 3 for a table that has a definition, or is not in Parquet. */
  readonly version: 2 | 3;
  /** Only a table is in the catalogue. */
  readonly kind: 'table' | 'folder';
  /** It is in the name of each part that the entry describes. */
  readonly id: string;
  readonly format: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** The columns of the files. */
  readonly columns: readonly StructField[];
  /** The columns that the names of folders give, from the outermost in. */
  readonly partitionBy: readonly StructField[];
  readonly definition?: TableDefinition;
}

export interface ViewEntry {
  /** Version 1 has only `sql`. */
  readonly version: 1 | 3;
  readonly kind: 'view';
  readonly sql: string;
  /** The one in use when it was made, where its query's names are looked up. */
  readonly database?: string;
  /** The columns that its query gave at first. */
  readonly output?: readonly string[];
  /** Its own names for those. */
  readonly names?: readonly string[];
  readonly notes?: Notes;
}

export type FolderEntry = PartsEntry | { readonly version: 1; readonly kind: 'table' } | ViewEntry;

export function describesParts(entry: FolderEntry | undefined): entry is PartsEntry {
  return entry !== undefined && entry.kind !== 'view' && entry.version !== 1;
}

function isWhole(entry: Partial<FolderEntry>): boolean {
  if (entry.version === 1) return true;
  if (entry.version === 3 && entry.kind === 'view') return typeof entry.sql === 'string';
  const { version, columns, partitionBy } = entry as Partial<PartsEntry>;
  return (version === 2 || version === 3) && !!columns && !!partitionBy;
}

export function parseEntry(text: string, folder: string): FolderEntry {
  let entry: Partial<FolderEntry> | null = null;
  try {
    entry = JSON.parse(text) as Partial<FolderEntry> | null;
  } catch {
    // It is refused below, with every other text that is no entry.
  }
  if (entry && isWhole(entry)) return entry as FolderEntry;
  if (Number(entry?.version) > 3) {
    throw new PercikError(
      'UNSUPPORTED_FORMAT_VERSION',
      `${folder} was stored by a newer Percik. Reload the page to get that version.`,
    );
  }
  throw new PercikError(
    'MALFORMED_FILE',
    `${childOf(folder, ENTRY_FILE)} is damaged. Delete it, and the files beside it can still be read by their path.`,
  );
}

/** A folder's entry, and the id of the file that holds it. */
export async function readEntry(
  job: Job,
  folder: string,
): Promise<{ entry?: FolderEntry; fileId?: string }> {
  const path = childOf(folder, ENTRY_FILE);
  if (!(await job.exists(path))) return {};
  const [file] = (await job.findFiles(path)) as StoredFile[];
  const text = decodeText(await job.read(file, 0, file.size));
  return { entry: parseEntry(text, folder), fileId: file.id };
}

export function newEntryId(): string {
  return newFileId().slice(0, 8);
}

export function partName(partition: number, entryId: string, writeId: string): string {
  return `part-${String(partition).padStart(5, '0')}-${entryId}-${writeId}`;
}

async function entryAbove(job: Job, path: string, id: string): Promise<PartsEntry | undefined> {
  const folder = parentOf(path);
  const { entry } = await readEntry(job, folder);
  if (describesParts(entry) && entry.id === id) return entry;
  return nameOf(folder).includes('=') ? entryAbove(job, folder, id) : undefined;
}

/** For each file, the entry that describes it, if one of our writers made it and it has not moved. */
export function entriesOf(
  job: Job,
  files: readonly FileHandle[],
): Promise<(PartsEntry | undefined)[]> {
  const byId = new Map<string, Promise<PartsEntry | undefined>>();
  return Promise.all(
    files.map(async (file) => {
      const id = /^part-\d+-([\da-f]{8})-[\da-f]+\./.exec(nameOf(file.path))?.[1];
      if (!id || 'blob' in file) return undefined;
      if (!byId.has(id)) byId.set(id, entryAbove(job, file.path, id));
      return byId.get(id);
    }),
  );
}
