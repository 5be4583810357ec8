import type { LoadOptions, Percik } from '../../index.ts';
import { APP_FOLDER, readVersioned } from './app-folder.ts';

// What the user has overruled in reading each file, by path.

const PATH = `${APP_FOLDER}/imports.json`;

interface Imports {
  readonly version: 1;
  readonly files: Readonly<Record<string, LoadOptions>>;
}

async function load(spark: Percik): Promise<Imports['files']> {
  return (await spark.fs.exists(PATH)) ? ((await readVersioned(spark, PATH)) as Imports).files : {};
}

async function save(
  spark: Percik,
  entries: readonly (readonly [string, LoadOptions])[],
): Promise<void> {
  const imports: Imports = { version: 1, files: Object.fromEntries(entries) };
  await spark.fs.put(new Blob([JSON.stringify(imports)]), PATH, { overwrite: true });
}

export async function optionsFor(spark: Percik, path: string): Promise<LoadOptions> {
  return (await load(spark))[path] ?? {};
}

export async function rememberOptions(
  spark: Percik,
  path: string,
  options: LoadOptions,
): Promise<void> {
  await save(spark, Object.entries({ ...(await load(spark)), [path]: options }));
}

/** The choices follow a file or folder that is renamed, and with no `to` go with one that is deleted. */
export async function moveOptions(spark: Percik, from: string, to?: string): Promise<void> {
  const isMoved = (path: string): boolean => `${path}/`.startsWith(`${from}/`);
  const entries = Object.entries(await load(spark));
  if (!entries.some(([path]) => isMoved(path))) return;
  await save(
    spark,
    entries.flatMap(([path, options]) =>
      isMoved(path)
        ? to
          ? [[to + path.slice(from.length), options] as const]
          : []
        : [[path, options] as const],
    ),
  );
}
