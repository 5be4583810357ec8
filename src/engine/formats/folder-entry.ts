import { PercikError } from '../../common/errors.ts';
import { childOf, ENTRY_FILE, nameOf, parentOf } from '../../storage/paths.ts';
import type { StoredFile } from '../../storage/types.ts';
import type { Job } from '../runtime/program.ts';
import type { StructField } from '../types/data-type.ts';
import { decodeText } from '../types/values/utf8.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

/** How a folder's part files were written, so that neither a reader nor an append has to guess. */
export interface PartsEntry {
  readonly version: 2;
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
}

export type FolderEntry =
  | PartsEntry
  | { readonly version: 1; readonly kind: 'table' }
  | { readonly version: 1; readonly kind: 'view'; readonly sql: string };

export function parseEntry(text: string, folder: string): FolderEntry {
  let entry: Partial<FolderEntry> | null = null;
  try {
    entry = JSON.parse(text) as Partial<FolderEntry> | null;
  } catch {
    // It is refused below, with every other text that is no entry.
  }
  if (entry?.version === 1 || (entry?.version === 2 && entry.columns && entry.partitionBy))
    return entry as FolderEntry;
  if (Number(entry?.version) > 2) {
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

export function partName(partition: number, entryId: string, writeId: string): string {
  return `part-${String(partition).padStart(5, '0')}-${entryId}-${writeId}`;
}

async function entryAbove(job: Job, path: string, id: string): Promise<PartsEntry | undefined> {
  const folder = parentOf(path);
  const { entry } = await readEntry(job, folder);
  if (entry?.version === 2 && entry.id === id) return entry;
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
