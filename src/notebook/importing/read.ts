import { fromMarkdown } from '../cells.ts';
import type { Notebook } from '../cells.ts';
import { fromIpynb } from '../ipynb.ts';
import { fromPythonFile } from './python-file.ts';

export interface Titled {
  readonly title: string;
  readonly notebook: Notebook;
}

export function stemOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/\.\w+$/, '');
}

/** Reads an `.ipynb`, `.py` or `.md` file. */
export function readNotebook(text: string, name: string): Notebook {
  if (/\.py$/i.test(name)) return fromPythonFile(text);
  return /\.md$/i.test(name) ? fromMarkdown(text) : fromIpynb(text, name);
}

/** A Databricks archive may hold several. */
export async function notebooksIn(file: File): Promise<Titled[]> {
  if (!/\.dbc$/i.test(file.name))
    return [{ title: stemOf(file.name), notebook: readNotebook(await file.text(), file.name) }];
  const { readArchive } = await import('./dbc.ts');
  const found = await readArchive(file);
  return [...found].map(([path, notebook]) => ({ title: stemOf(path), notebook }));
}

/** Whether a notebook's code imports the module that a `.py` file would be. */
export function importsFile({ cells }: Notebook, name: string): boolean {
  const statements = cells.flatMap(({ kind, source }) =>
    kind === 'code' ? (source.match(/^\s*(import|from) .*|addPyFile\(.*|^%run .*/gm) ?? []) : [],
  );
  return statements.some((statement) => statement.split(/\W+/).includes(stemOf(name)));
}
