// Stores what a run gives in its output folder.
import type { JobOptions, Percik } from '../../index.ts';
import { smallTable } from '../job.ts';
import type { SmallTable } from '../job.ts';
import { modelFile } from './saved-models.ts';
import type { Bench, Outcome } from './tool.ts';

export const MODEL_FILE = 'model.percik';

export interface Stored {
  /** The folder that holds the tables and files. */
  readonly output: string;
  /** Their first rows. */
  readonly tables: readonly (SmallTable & { readonly name: string; readonly count: number })[];
  readonly files: readonly string[];
}

const SHOWN_ROWS = 100;
/** A longer cell is cut short on the page, and whole in the saved table. */
const SHOWN_CHARACTERS = 300;

/** Nothing is replaced: if the folder is taken, it gets a number. */
export async function freeFolder(spark: Percik, wanted: string): Promise<string> {
  const stem = wanted.trim().replace(/\/+$/, '');
  for (let copy = 1; ; copy++) {
    const folder = copy > 1 ? `${stem}-${copy}` : stem;
    if (!(await spark.fs.exists(folder))) return folder;
  }
}

function shorten<Cell>(cell: Cell): Cell | string {
  const isLong = typeof cell === 'string' && cell.length > SHOWN_CHARACTERS;
  return isLong ? `${cell.slice(0, SHOWN_CHARACTERS)}…` : cell;
}

async function storeIn(
  output: string,
  { spark, table, settings, keep, quietly }: Bench,
  { tables, texts = {}, model, answers = {} }: Outcome,
  writing: JobOptions,
): Promise<Stored> {
  const firstRows = [];
  for (const [name, each] of Object.entries(tables)) {
    const kept = keep(each.select('*'));
    await kept.write.parquet(`${output}/${name}`, writing);
    const { columns, rows } = await smallTable(kept, SHOWN_ROWS, quietly);
    const count = await kept.count(quietly);
    firstRows.push({ name, columns, rows: rows.map((row) => row.map(shorten)), count });
  }
  const files = new Map(Object.entries(texts).map(([name, text]) => [name, new Blob([text])]));
  if (model && !settings.model) files.set(MODEL_FILE, await modelFile(model, answers, table));
  for (const [name, file] of files) await spark.fs.put(file, `${output}/${name}`, quietly);
  return { output, tables: firstRows, files: [...files.keys()] };
}

/** Stores all of it, or nothing. */
export async function store(bench: Bench, outcome: Outcome): Promise<Stored> {
  const { spark, settings, progress } = bench;
  const output = await freeFolder(spark, settings.output);
  try {
    return await storeIn(output, bench, outcome, progress('Saving the result'));
  } catch (error) {
    await spark.fs.rm(output, { recursive: true }).catch(() => undefined);
    throw error;
  }
}
