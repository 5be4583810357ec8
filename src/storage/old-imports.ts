// Reader options of version 1, which one file held by path.
import { withReadOptions } from './attributes.ts';
import type { FileSystem } from './file-system.ts';
import { Namespace } from './namespace.ts';
import type { Store } from './store.ts';
import type { KeptOptions } from './types.ts';

const PATH = '/.percik/imports.json';

interface Imports {
  readonly version: number;
  readonly files: Readonly<Record<string, KeptOptions>>;
}

/** Moves the options to their files' entries. A list that cannot be read stays, for the next start. */
export async function migrateImports(files: FileSystem, store: Store): Promise<void> {
  if (!(await files.exists(PATH))) return;
  try {
    const imports = JSON.parse(await (await files.get(PATH)).text()) as Imports;
    if (imports.version !== 1) return;
    await store.write(async (records) => {
      const names = new Namespace(records);
      for (const [path, options] of Object.entries(imports.files)) {
        const entry = await names.find(path);
        if (entry) await names.add(withReadOptions(entry, options));
      }
    });
    await files.rm(PATH);
  } catch {
    // The workspace must open even so.
  }
}
