import type { FileInfo, Percik } from '../../index.ts';
import { FileRules } from './file-rules.ts';
import { isModel, isNotebook, isWithin, parentOf, savedAt } from './workspace.ts';

/** A file, a folder of parts, or a saved table or view, to be previewed. */
export interface Chosen {
  readonly path: string;
  /** Absent for a saved table, and for one part of a table. */
  readonly file?: FileInfo;
  readonly isSaved: boolean;
  /** What to write after FROM. */
  readonly sqlName: string;
  /** Differs whenever its rows may differ. */
  readonly stamp: string;
}

/** All that the Data page shows of the workspace, for one address. */
export interface Place {
  /** The address's path, tidied. Nothing may be there. */
  readonly path: string;
  readonly folder: string;
  readonly rules: FileRules;
  /** The name in SQL of each file and saved table, by path. */
  readonly names: ReadonlyMap<string, string>;
  readonly chosen?: Chosen;
  /** Differs whenever any of the above does. */
  readonly stamp: string;
}

export async function placeAt(spark: Percik, address: string): Promise<Place> {
  const path = `/${address.normalize('NFC').split('/').filter(Boolean).join('/')}`;
  const files = await spark.catalog.listFiles();
  const entries = await spark.fs.entries();
  const rules = new FileRules(entries);
  const names = new Map(files.map((file) => [file.path, file.sqlName]));
  for (const entry of entries) {
    if (!rules.isSaved(entry.path)) continue;
    const { database, table } = savedAt(entry.path);
    names.set(
      entry.path,
      database === spark.catalog.currentDatabase() ? table : `${database}.${table}`,
    );
  }
  let folder = path;
  while (!rules.isFolder(folder)) folder = parentOf(folder);
  const place = {
    path,
    folder,
    rules,
    names,
    stamp: JSON.stringify([path, files, entries, [...names]]),
  };

  const isTable = rules.isFolder(path)
    ? rules.hasParts(path)
    : rules.exists(path) && !isModel(path) && !isNotebook(path);
  if (!isTable) return place;
  const chosen = {
    path,
    file: files.find((file) => file.path === path),
    isSaved: rules.isSaved(path),
    sqlName: names.get(path) ?? `file.\`${path.replaceAll('`', '``')}\``,
    stamp: JSON.stringify(entries.filter((entry) => isWithin(entry.path, path))),
  };
  return { ...place, chosen };
}
