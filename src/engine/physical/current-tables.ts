import { PercikError } from '../../common/errors.ts';
import type { StoredFile } from '../../storage/types.ts';
import { programs } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import type { Opened } from '../formats/source.ts';
import type { Source } from '../logical/source.ts';
import { inputsOf } from '../logical/plan.ts';
import { NOWHERE, postOrder, transformUp } from '../logical/walk.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import { tablePath } from '../formats/warehouse.ts';

/** The program is found by name, so that scoring, which has no files, is spared the readers. */
export const OPEN_TABLE_FILES = 'open table files';

export interface TableSource extends Source {
  /** `files` tells one state of the table from another. */
  readonly table?: { readonly name: string; readonly files: string };
}

export async function stateOf(job: Job, name: string): Promise<string> {
  if (!(await job.exists(tablePath(name)))) {
    throw new PercikError(
      'UNKNOWN_TABLE',
      `The table "${name}" has been dropped. Make it again, or use another.`,
    );
  }
  const files = (await job.findFiles(tablePath(name))) as StoredFile[];
  return files.map(({ id }) => id).join();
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
    if (table.files === (await stateOf(job, table.name))) {
      current.set(scan, scan);
    } else {
      const opened = (await programs.get(OPEN_TABLE_FILES).run(job, table.name)) as Opened;
      current.set(scan, rescanned(scan, table.name, opened));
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
