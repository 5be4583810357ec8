import { PercikError } from '../../common/errors.ts';
import type { StoredFile } from '../../storage/types.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { programs } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import type { Opened } from '../formats/source.ts';
import type { Source } from '../logical/source.ts';
import { inputsOf } from '../logical/plan.ts';
import { NOWHERE, postOrder, transformUp } from '../logical/walk.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import { shortName, tablePath } from '../formats/warehouse.ts';
import type { TableId } from '../formats/warehouse.ts';

/** The program is found by name, so that scoring, which has no files, is spared the readers. */
export const OPEN_TABLE_FILES = 'open table files';

interface TableState {
  readonly id: TableId;
  /** Where an external table's files are. */
  readonly location?: string;
  /** Tells one state of the table from another. */
  readonly files: string;
}

export interface TableSource extends Source {
  readonly table?: TableState;
}

export async function stateOf(job: Job, id: TableId, location?: string): Promise<TableState> {
  if (!(await job.exists(tablePath(id)))) {
    throw new PercikError(
      'UNKNOWN_TABLE',
      `The table "${shortName(id)}" has been dropped. Make it again, or use another.`,
    );
  }
  const files = (await filesAt(job, location ?? tablePath(id))) as StoredFile[];
  return { id, location, files: files.map((file) => file.id).join() };
}

/** An external table may name a place where nothing is yet. */
export async function filesAt(job: Job, path: string): Promise<FileHandle[]> {
  try {
    return await job.findFiles(path);
  } catch (error) {
    if ((error as PercikError).code === 'PATH_NOT_FOUND') return [];
    throw error;
  }
}

function rescanned(scan: Scan, table: string, { source, schema }: Opened): Scan {
  const columns = scan.output.map(({ name, type }) => {
    const column = schema.findIndex((field) => field.name === name && field.type === type);
    if (column >= 0) return column;
    throw new PercikError(
      'FILE_CHANGED',
      `The table "${table}" has changed, and no longer has the ${type} column "${name}". Open it again with spark.table or spark.sql.`,
    );
  });
  return { ...scan, source, columns };
}

function readsTable(plan: Plan): plan is Scan {
  return plan.kind === 'scan' && (plan.source as TableSource).table !== undefined;
}

/** For each cache of rows that come from tables, the state of those when it was filled. */
const cachedStates = new Map<string, string>();

/** A plan that reads its tables as they are at this moment. Caches of older rows are dropped. */
export async function withCurrentTables(job: Job, plan: Plan): Promise<Plan> {
  const current = new Map<Plan, Scan>();
  for (const scan of postOrder(plan, NOWHERE).filter(readsTable)) {
    const { table } = scan.source as Required<TableSource>;
    if (table.files === (await stateOf(job, table.id, table.location)).files) {
      current.set(scan, scan);
    } else {
      const opened = (await programs.get(OPEN_TABLE_FILES).run(job, table.id)) as Opened;
      current.set(scan, rescanned(scan, shortName(table.id), opened));
    }
  }
  // The states of the tables below each node.
  const states = new Map<Plan, ReadonlySet<string | undefined>>();
  const refresh = (node: Plan): Plan => {
    const fresh = current.get(node) ?? node;
    const below = readsTable(fresh)
      ? new Set([(fresh.source as TableSource).table?.files])
      : new Set(inputsOf(fresh).flatMap((input) => [...(states.get(input) ?? [])]));
    states.set(fresh, below);
    if (fresh.kind !== 'cache') return fresh;
    const state = [...below].join(';');
    if ((cachedStates.get(fresh.name) ?? state) !== state) job.caches.delete(fresh.name);
    cachedStates.set(fresh.name, state);
    return fresh;
  };
  return current.size > 0 ? transformUp(plan, refresh, NOWHERE) : plan;
}
