export interface Dropped {
  readonly file: File;
  /** Its place among what was dropped, such as `/data/2024`. Empty at the top. */
  readonly folder: string;
}

export function isNotebookFile({ name }: { name: string }): boolean {
  return /\.(ipynb|py|dbc)$/i.test(name);
}

export function loose(files: readonly File[]): Dropped[] {
  return files.map((file) => ({ file, folder: '' }));
}

async function childrenOf(directory: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = directory.createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (some.length === 0) return children.filter(({ name }) => !/^(\.|__pycache__$)/.test(name));
    children.push(...some);
  }
}

async function filesOf(entries: readonly FileSystemEntry[], folder: string): Promise<Dropped[]> {
  const found: Dropped[] = [];
  for (const entry of entries) {
    if (entry.isDirectory) {
      const children = await childrenOf(entry as FileSystemDirectoryEntry);
      found.push(...(await filesOf(children, `${folder}/${entry.name}`)));
    } else {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      found.push({ file, folder });
    }
  }
  return found;
}

/** The files of a drop, with those inside its folders. Call it during the event. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Dropped[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return loose([...files]);
  if (entries.length > 1) return filesOf(entries, '');
  // A notebook's relative paths start from the folder that holds it.
  const children = await childrenOf(entries[0] as FileSystemDirectoryEntry);
  return filesOf(children.some(isNotebookFile) ? children : entries, '');
}
