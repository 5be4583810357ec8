// Stores the files that a user brings to the Notebook page: notebooks, and what they read.
import type { JobOptions, Percik } from '../../index.ts';
import { importsFile, notebooksIn } from '../../notebook/importing/read.ts';
import type { Titled } from '../../notebook/importing/read.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { childOf, nameOf, storeFile } from '../data/workspace.ts';
import type { Dropped } from '../parts/dropped.ts';
import { isNotebookFile } from '../parts/dropped.ts';
import { storeNotebook } from './notebook-file.ts';

/** A notebook's relative paths start here. */
const DATA_FOLDER = '/data';

export interface Stored {
  readonly notebooks: readonly string[];
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

const isPython = ({ name }: File): boolean => /\.py$/i.test(name);

/** A `.py` file that some other code imports is a module, and not a notebook. */
async function notebooksAmong(files: readonly File[], open?: Notebook): Promise<Titled[]> {
  const found = new Map<File, Titled[]>();
  for (const file of files.filter(isNotebookFile)) found.set(file, await notebooksIn(file));
  const isModule = (file: File): boolean => {
    const others = [...found].flatMap(([other, titled]) => (other === file ? [] : titled));
    const importers = [...others.map(({ notebook }) => notebook), ...(open ? [open] : [])];
    return file.name === '__init__.py' || importers.some((each) => importsFile(each, file.name));
  };
  return [...found].flatMap(([file, titled]) => (isPython(file) && isModule(file) ? [] : titled));
}

async function holdsSame(spark: Percik, path: string, file: File): Promise<boolean> {
  const [entry] = await spark.fs.ls(path);
  if (entry?.path !== path || entry.size !== file.size) return false;
  const stored = await spark.fs.get(path);
  const step = 2 ** 22;
  for (let at = 0; at < file.size; at += step) {
    const ours = new Uint8Array(await stored.slice(at, at + step).arrayBuffer());
    const theirs = new Uint8Array(await file.slice(at, at + step).arrayBuffer());
    if (ours.some((byte, i) => byte !== theirs[i])) return false;
  }
  return true;
}

/** Code reads a file by its name, so the name is kept, unless a different file has it. */
async function storeData(
  spark: Percik,
  file: File,
  folder: string,
  options: JobOptions,
): Promise<string> {
  const path = childOf(folder, file.name.normalize('NFC'));
  if (await spark.fs.exists(path))
    return (await holdsSame(spark, path, file)) ? path : storeFile(spark, file, folder, options);
  if (!file.name.startsWith('_')) return storeFile(spark, file, folder, options);
  // Names such as `_SUCCESS` and `__init__.py` have a meaning.
  await spark.fs.put(file, path, options);
  return path;
}

/** Nothing is stored if a notebook cannot be read. `open` is the notebook on the screen. */
export async function storeDropped(
  spark: Percik,
  dropped: readonly Dropped[],
  open: Notebook | undefined,
  options: JobOptions,
): Promise<Stored> {
  const found = await notebooksAmong(
    dropped.map(({ file }) => file),
    open,
  );
  const files: string[] = [];
  const warnings: string[] = [];
  for (const { file, folder } of dropped) {
    // Any `.py` file is kept as a file too, since a later notebook may import it.
    if (isNotebookFile(file) && !isPython(file)) continue;
    const path = await storeData(spark, file, DATA_FOLDER + folder, options);
    files.push(path);
    if (nameOf(path) !== file.name.normalize('NFC'))
      warnings.push(
        `${file.name} was stored as ${nameOf(path)}, so that it replaces nothing. To read it by its own name, delete the older file on the Data page and rename this one.`,
      );
  }
  const notebooks: string[] = [];
  for (const { title, notebook } of found)
    notebooks.push(await storeNotebook(spark, title, notebook));
  return { notebooks, files, warnings };
}

function endingOf(name: string): string {
  return /\.\w+$/.exec(name.toLowerCase())?.[0] ?? '';
}

/** Stores what the user chose for a file that a cell lacks, so that the cell finds it. Gives its path. */
export async function storeMissing(
  spark: Percik,
  wanted: string,
  files: readonly File[],
  options: JobOptions,
): Promise<string> {
  const name = nameOf(wanted).replace(/^\.+/, '');
  const [first] = files;
  // A browser calls a second download "sales (1).csv".
  if (files.length === 1 && endingOf(first.name) === endingOf(name))
    return storeData(spark, new File([first], name), DATA_FOLDER, options);
  // A name with no ending is that of a folder.
  const folder = endingOf(name) && files.length === 1 ? DATA_FOLDER : childOf(DATA_FOLDER, name);
  const isNamed = files.some((file) => file.name === name);
  const paths: string[] = [];
  for (const file of files)
    paths.push(await storeData(spark, file, isNamed ? DATA_FOLDER : folder, options));
  return paths.join(', ');
}
