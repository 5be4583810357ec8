import { PercikError } from '../../index.ts';
import type { Percik } from '../../index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { fromIpynb, toIpynb } from '../../notebook/ipynb.ts';
import { childOf, nameOf, parentOf, storeFile } from '../data/workspace.ts';

const FOLDER = '/notebooks';
export const LESSON_FOLDER = `${FOLDER}/lessons`;

export function titleOf(path: string): string {
  return nameOf(path).replace(/\.ipynb$/, '');
}

/** The list of notebooks, like Spark, passes over a name that starts with `_` or a dot. */
function fileNameOf(title: string): string {
  const stem = title
    .replaceAll('/', '-')
    .replace(/^[\s_.]+/, '')
    .trimEnd()
    .replace(/\.ipynb$/, '');
  return `${stem || 'Untitled'}.ipynb`.normalize('NFC');
}

/** Stores it under a name that is free, and gives its path. */
export function storeNotebook(spark: Percik, title: string, notebook: Notebook): Promise<string> {
  return storeFile(spark, new File([toIpynb(notebook)], fileNameOf(title)), FOLDER, {});
}

/** A notebook's file, and what it held when this tab last read or wrote it. */
export class NotebookFile {
  #checksum: string | undefined;

  constructor(
    readonly spark: Percik,
    public path: string,
  ) {}

  async read(): Promise<Notebook> {
    this.#checksum = await this.#stored();
    if (this.#checksum === undefined)
      throw new PercikError(
        'PATH_NOT_FOUND',
        `There is no notebook at ${this.path}. It may have been renamed or deleted. Choose one from the list.`,
      );
    return fromIpynb(await (await this.spark.fs.get(this.path)).text(), nameOf(this.path));
  }

  async hasChanged(): Promise<boolean> {
    return (await this.#stored()) !== this.#checksum;
  }

  /** If another tab has saved it meanwhile, both are kept: this one moves to a new name, and says true. */
  async write(notebook: Notebook): Promise<boolean> {
    const isTaken = ![this.#checksum, undefined].includes(await this.#stored());
    if (isTaken) this.path = await storeNotebook(this.spark, titleOf(this.path), notebook);
    else await this.spark.fs.put(new Blob([toIpynb(notebook)]), this.path, { overwrite: true });
    this.#checksum = await this.#stored();
    return isTaken;
  }

  async rename(title: string): Promise<void> {
    const { fs } = this.spark;
    const path = childOf(parentOf(this.path), fileNameOf(title));
    if (path === this.path) return;
    if (await fs.exists(path))
      throw new PercikError(
        'PATH_EXISTS',
        `Another notebook is called "${titleOf(path)}". Type a different name.`,
      );
    await fs.mv(this.path, path);
    this.path = path;
  }

  async #stored(): Promise<string | undefined> {
    const { fs } = this.spark;
    return (await fs.exists(this.path)) ? fs.checksum(this.path) : undefined;
  }
}
