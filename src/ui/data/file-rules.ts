// What the Data page lets a user do to files. The shell and `spark.fs` allow anything, as HDFS does.
import type { FileStatus } from '../../index.ts';
import { APP_FOLDER } from './app-folder.ts';
import {
  byPath,
  childOf,
  isModel,
  isNotebook,
  isWithin,
  nameOf,
  parentOf,
  isDatabase,
  WAREHOUSE,
} from './workspace.ts';

const JOB_FOLDER = '/jobs/churn';
const ENTRY_FILE = '_percik.json';
const MARKERS = ['_SUCCESS', ENTRY_FILE];
const UPLOADS = '/data';

const isPart = (name: string): boolean => name.startsWith('part-');
/** What a writer leaves beside its parts. */
const isBookkeeping = (name: string): boolean => MARKERS.includes(name) || /^\..*\.crc$/.test(name);

export interface Upload {
  readonly folder: string;
  readonly files: readonly File[];
  /** Those that make the folder one table, and so keep their names. */
  readonly markers: readonly File[];
  readonly notes: readonly string[];
}

/** The workspace at one moment. */
export class FileRules {
  readonly #entries: ReadonlyMap<string, FileStatus>;

  constructor(entries: readonly FileStatus[]) {
    this.#entries = new Map(entries.map((entry) => [entry.path, entry]));
  }

  exists(path: string): boolean {
    return path === '/' || this.#entries.has(path);
  }

  isFolder(path: string): boolean {
    return path === '/' || (this.#entries.get(path)?.isDirectory ?? false);
  }

  /** Folders first, and without the app's own. */
  childrenOf(folder: string): FileStatus[] {
    return [...this.#entries.values()]
      .filter(({ path }) => parentOf(path) === folder && path !== APP_FOLDER)
      .sort((a, b) => Number(b.isDirectory) - Number(a.isDirectory) || byPath(a.path, b.path));
  }

  /** Whether a folder is one table, written as part files. */
  hasParts(folder: string): boolean {
    return folder !== '/' && MARKERS.some((marker) => this.exists(childOf(folder, marker)));
  }

  /** A table or view of the catalogue. */
  isSaved(path: string): boolean {
    return isDatabase(parentOf(path)) && this.exists(childOf(path, ENTRY_FILE));
  }

  #isSparkModel(folder: string): boolean {
    const hasMetadata = folder !== '/' && this.hasParts(childOf(folder, 'metadata'));
    return hasMetadata && ['data', 'stages'].some((name) => this.exists(childOf(folder, name)));
  }

  /** Why nothing can be put into a folder, if that is so. */
  whyClosed(folder: string): string | undefined {
    if (folder === '/') return undefined;
    if (folder === APP_FOLDER) return `${folder} holds Percik's own records`;
    if (folder === JOB_FOLDER) return `${folder} holds the churn job's own records`;
    if (isDatabase(folder)) return `${folder} is only for saved tables`;
    if (this.isSaved(folder)) return `${folder} is a saved table`;
    if (this.hasParts(folder)) return `${folder} is one table, made of parts`;
    if (this.#isSparkModel(folder)) return `${folder} is a model that Spark saved`;
    return this.whyClosed(parentOf(folder));
  }

  /** Whether something larger would break without it. A file that has strayed into a table is none. */
  isPiece(path: string): boolean {
    if (path === '/') return false;
    const name = nameOf(path);
    const folder = parentOf(path);
    if (folder === APP_FOLDER || folder === JOB_FOLDER || this.#isSparkModel(folder)) return true;
    const belongs =
      isPart(name) || isBookkeeping(name) || (this.isFolder(path) && name.includes('='));
    if (this.hasParts(folder)) return belongs;
    return this.isPiece(folder) && (belongs || !nameOf(folder).includes('='));
  }

  /** Whether Percik finds it by its path, so that it cannot be renamed or moved. */
  isFixed(path: string): boolean {
    const holdsOwn = [APP_FOLDER, WAREHOUSE, JOB_FOLDER].some(
      (own) => this.exists(own) && isWithin(own, path),
    );
    return holdsOwn || isDatabase(path) || this.isSaved(path) || this.isPiece(path);
  }

  /** The folders that something can be moved to. */
  destinationsFor(path: string): string[] {
    return ['/', ...this.#entries.keys()]
      .filter((folder) => this.isFolder(folder) && folder !== parentOf(path))
      .filter((folder) => !isWithin(folder, path) && !this.whyClosed(folder))
      .filter((folder) => !/\/[._]/.test(folder))
      .sort(byPath);
  }

  /** Why nothing new can be given this name in this folder, if that is so. */
  refusalOfNew(folder: string, name: string): string | undefined {
    const path = childOf(folder, name);
    if (name === '') return 'Type a name.';
    if (/[/\p{Cc}]/u.test(name))
      return 'A name cannot hold a slash or a tab. To put a file in another folder, use Move.';
    if (/^[._]/.test(name))
      return 'A name that starts with a dot or an underscore is hidden from tables and lists. Start it with a letter or a digit.';
    if (this.exists(path)) return `${path} exists already. Choose another name.`;
    const closed = this.whyClosed(path);
    return closed && `${closed}. Choose another name or place.`;
  }

  /** For a rename or a move. */
  refusalOfMove(path: string, folder: string, name: string): string | undefined {
    const gone = [path, folder].find((each) => !this.exists(each));
    if (gone) return `${gone} is no longer there. Another tab may have moved or deleted it.`;
    if (this.isFixed(path))
      return `${path} must keep its name and place, since Percik finds it by them.`;
    if (this.exists(childOf(folder, name)))
      return `${childOf(folder, name)} exists already. Choose another name or folder.`;
    return this.refusalOfNew(folder, name) ?? this.#refusalOfEnding(path, name);
  }

  #refusalOfEnding(path: string, name: string): string | undefined {
    if (this.isFolder(path)) return undefined;
    const kinds = [
      { is: isNotebook, kind: 'notebook', ending: '.ipynb' },
      { is: isModel, kind: 'model', ending: '.percik' },
    ];
    const changed = kinds.find(({ is }) => is(path) !== is(name));
    if (!changed) return undefined;
    const { is, kind, ending } = changed;
    return is(path)
      ? `A ${kind}'s name must end in ${ending}, or it will not be found. Add that ending.`
      : `Only a ${kind}'s name can end in ${ending}. Choose another ending.`;
  }

  /** Where files go that are dropped while a folder is open. */
  uploadOf(dropped: readonly File[], open: string): Upload {
    const closed = this.whyClosed(open);
    const usual =
      this.whyClosed(UPLOADS) || (this.exists(UPLOADS) && !this.isFolder(UPLOADS)) ? '/' : UPLOADS;
    const folder = closed || open === '/' ? usual : open;
    const notes = closed ? [`${closed}, so what you dropped was stored in ${folder}.`] : [];
    const files = dropped.filter(({ name }) => !isBookkeeping(name));
    const others = dropped.filter(({ name }) => isBookkeeping(name));
    const isWholeTable =
      folder !== usual &&
      files.every(({ name }) => isPart(name)) &&
      this.childrenOf(folder).every(({ path }) => isPart(nameOf(path)));
    if (isWholeTable)
      return { folder, files, markers: others.filter(({ name }) => MARKERS.includes(name)), notes };
    if (others.length > 0)
      notes.push(
        `Left out: ${others.map(({ name }) => name).join(', ')}. To store a table that is made of parts, open a new folder and drop all its files there.`,
      );
    return { folder, files, markers: [], notes };
  }
}
