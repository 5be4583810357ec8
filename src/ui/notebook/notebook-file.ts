import type { Percik } from '../../index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { fromIpynb, toIpynb } from '../../notebook/ipynb.ts';
import { nameOf, storeFile } from '../data/workspace.ts';

const FOLDER = '/notebooks';
export const LESSON_FOLDER = `${FOLDER}/lessons`;

export function titleOf(path: string): string {
  return nameOf(path).replace(/\.ipynb$/, '');
}

/** Stores it under a name that is free, and gives its path. */
export function storeNotebook(spark: Percik, title: string, notebook: Notebook): Promise<string> {
  return storeFile(
    spark,
    new File([toIpynb(notebook)], `${title.replaceAll('/', '-')}.ipynb`),
    FOLDER,
    {},
  );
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

  async #stored(): Promise<string | undefined> {
    const { fs } = this.spark;
    return (await fs.exists(this.path)) ? fs.checksum(this.path) : undefined;
  }
}
