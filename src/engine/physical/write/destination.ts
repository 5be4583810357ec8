import { PercikError } from '../../../common/errors.ts';
import type { FolderMode } from '../../../storage/types.ts';
import type { Job } from '../../runtime/program.ts';
import { describesParts, newEntryId, readEntry } from '../../formats/folder-entry.ts';
import type { FolderEntry, PartsEntry, TableDefinition } from '../../formats/folder-entry.ts';
import {
  arrayOf,
  elementType,
  isArray,
  isMap,
  isStruct,
  mapOf,
  mapParts,
  structFields,
  structOf,
} from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import { appended, inferEntry } from './append.ts';
import type { Encoding } from '../../formats/encoder.ts';

export type SaveMode = 'error' | 'errorifexists' | 'overwrite' | 'append' | 'ignore';

export interface WriteRequest extends Encoding {
  readonly path: string;
  readonly mode: SaveMode;
  /** Whether an overwrite leaves the partitions that get no rows. Left out, the setting decides. */
  readonly isDynamic?: boolean;
  readonly kind: PartsEntry['kind'];
  /** For a table that is being made. */
  readonly definition?: TableDefinition;
  /**
   * What an append takes the place of: all the rows, the partitions that it writes, or the one
   * whose outermost columns have these values.
   */
  readonly replaces?: 'all' | 'written' | readonly Value[];
}

/** How rows are to be written, given what is at the path. */
export interface Destination {
  readonly mode: FolderMode;
  readonly entry: PartsEntry;
  /** For each of the entry's columns, and then its partition columns: the given one, or -1. */
  readonly sources: readonly number[];
  /** False where the stored entry stands, or where one would add nothing or not describe every file. */
  readonly storesEntry: boolean;
  /** The file of the entry that all this was checked against. */
  readonly entryFileId?: string;
}

/** No format has a type for a bare null. */
function storedType(type: DataType): DataType {
  if (isArray(type)) return arrayOf(storedType(elementType(type)));
  if (isMap(type)) return mapOf(storedType(mapParts(type).key), storedType(mapParts(type).value));
  if (isStruct(type)) return structOf(structFields(type).map(storedField));
  return type === 'void' ? 'string' : type;
}

export function storedField({ name, type }: StructField): StructField {
  return { name, type: storedType(type) };
}

function newContents(request: WriteRequest, found?: FolderEntry): Omit<Destination, 'mode'> {
  const { format, options, schema, partitionBy, definition } = request;
  const others = [...schema.keys()].filter((position) => !partitionBy.includes(position));
  const fieldAt = (position: number): StructField => storedField(schema[position]);
  const entry: PartsEntry = {
    version: definition || (request.kind === 'table' && format !== 'parquet') ? 3 : 2,
    kind: found?.kind === 'table' && format === 'parquet' ? 'table' : request.kind,
    id: newEntryId(),
    format,
    options,
    columns: others.map(fieldAt),
    partitionBy: partitionBy.map(fieldAt),
    definition,
  };
  const describesItself =
    entry.kind === 'folder' && format === 'parquet' && partitionBy.length === 0;
  const storesEntry = !describesItself || (request.mode === 'append' && found !== undefined);
  return { entry, sources: [...others, ...partitionBy], storesEntry };
}

async function addedContents(
  job: Job,
  request: WriteRequest,
  found?: FolderEntry,
): Promise<Omit<Destination, 'mode'>> {
  const { path, schema } = request;
  const fresh = newContents(request, found);
  const files = await job.findFiles(path);
  const known = describesParts(found) ? found : undefined;
  if (files.length === 0 && known?.kind !== 'table') return fresh;
  const stored = known ?? (await inferEntry(job, path, files, fresh.entry));
  const kind = found?.kind === 'table' ? 'table' : request.kind;
  const { entry, sources } = appended(path, { ...stored, kind }, fresh.entry, schema);
  const storesEntry = known ? JSON.stringify(entry) !== JSON.stringify(known) : kind === 'table';
  return { entry, sources, storesEntry };
}

/** Nothing if the mode says to leave what is there. */
export async function destinationOf(
  job: Job,
  request: WriteRequest,
): Promise<Destination | undefined> {
  const { path, mode } = request;
  const exists = await job.exists(path);
  if (mode !== 'overwrite' && mode !== 'append') {
    if (!exists) return { ...newContents(request), mode: 'create' };
    if (mode === 'ignore') return undefined;
    throw new PercikError(
      'PATH_EXISTS',
      `${path} exists already, and has been left as it is. Choose another path, or write with .mode("overwrite") or .mode("append").`,
    );
  }
  const { entry: found, fileId } = await readEntry(job, path);
  if (found?.kind === 'view') {
    throw new PercikError(
      'TABLE_EXISTS',
      `${path} is a view, which holds no rows. Drop it first, or choose another name.`,
    );
  }
  const contents =
    mode === 'append' && exists
      ? await addedContents(job, request, found)
      : newContents(request, found);
  const storesEntry = contents.storesEntry || request.replaces === 'all';
  return { ...contents, storesEntry, mode, entryFileId: fileId };
}
