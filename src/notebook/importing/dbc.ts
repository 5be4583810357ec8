// A Databricks archive is a zip of JSON files, one for each notebook.
import { unzipSync } from 'fflate';
import { PercikError } from '../../common/errors.ts';
import type { Notebook } from '../cells.ts';
import { fromDatabricksEntry } from './databricks.ts';

const NOTEBOOK_ENTRY = /\.(python|sql|scala|r)$/i;

function notebooksInZip(bytes: Uint8Array): Map<string, Notebook> {
  const entries = unzipSync(bytes, { filter: ({ name }) => NOTEBOOK_ENTRY.test(name) });
  const found = new Map<string, Notebook>();
  for (const [path, entry] of Object.entries(entries)) {
    const notebook = fromDatabricksEntry(JSON.parse(new TextDecoder().decode(entry)));
    if (notebook) found.set(path, notebook);
  }
  return found;
}

/** The notebooks, by their paths in the archive. */
export async function readArchive(file: File): Promise<Map<string, Notebook>> {
  const found = await file
    .arrayBuffer()
    .then((buffer) => notebooksInZip(new Uint8Array(buffer)))
    .catch(() => undefined);
  if (found?.size) return found;
  throw new PercikError(
    'MALFORMED_FILE',
    `${file.name} is not a Databricks archive with notebooks in it. Export the notebook again, as a source file or an .ipynb file.`,
  );
}
