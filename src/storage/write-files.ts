import { formatBytes } from '../common/bytes.ts';
import { PercikError, throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { fences } from '../common/lock.ts';
import { BlockManager, newFileId } from './block-manager.ts';
import type { BlockRecord, Draft, Replacing } from './name-node.ts';
import { Namespace } from './namespace.ts';
import { parentOf } from './paths.ts';
import { signatureOf } from './roster.ts';
import type { Transaction } from './store.ts';
import type { Attributes } from './types.ts';
import type { Workspace } from './workspace.ts';

export interface Content {
  readonly size: number;
  readonly blockSize: number;
  readonly replication: number;
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** A file to write, or without content a folder. */
export interface Creation {
  readonly path: string;
  readonly content?: Content;
  /** By default, now. */
  readonly modified?: number;
  readonly attributes?: Attributes;
}

/** A file as it was when a write looked at it. Without an id, there was none. */
interface Unchanged {
  readonly path: string;
  readonly fileId?: string;
}

/** What goes with an append to a folder. */
export interface WriteTerms {
  /** Nothing is stored unless this still holds. */
  readonly unchanged?: Unchanged;
  /** Folders within it that go at the same moment. An empty name is the folder itself. */
  readonly clears?: readonly string[];
}

/** For a commit that must not go through if another write has got there first. */
export async function checkUnchanged(
  records: Transaction,
  { path, fileId }: Unchanged,
): Promise<void> {
  if ((await new Namespace(records).find(path))?.fileId === fileId) return;
  throw new PercikError(
    'WRITE_CONFLICT',
    `${parentOf(path)} was changed by another write meanwhile, so nothing was stored. Try it again.`,
  );
}

/** Blocks under way at once: enough to read one while another is stored, in bounded memory. */
const WINDOW = 3;
const RENEW_MILLIS = 60_000;

/** Streams files to the data nodes and then names them, so that they appear whole or not at all. */
export async function writeFiles(
  workspace: Workspace,
  creations: readonly Creation[],
  { signal, onProgress, ...replacing }: Replacing & JobOptions,
): Promise<void> {
  const { names, roster, locks } = workspace;
  const blocks = new BlockManager(workspace);
  const ids = creations.map(newFileId);
  const total = creations.reduce((sum, { content }) => sum + (content?.size ?? 0), 0);
  const records = creations.map((): BlockRecord[] => []);
  let [written, renewed] = [0, Date.now()];

  /** Gives a block the copies that it lacks: at first, all of them. */
  async function writeBlock(file: number, index: number, content: Content): Promise<void> {
    throwIfAborted(signal);
    const [{ path }, { blockSize, replication }] = [creations[file], content];
    const earlier = records[file][index];
    const held = earlier ? await blocks.stillHolding(earlier) : [];
    if (held.length === replication) return;
    const bytes = await content.read(index * blockSize, (index + 1) * blockSize);
    records[file][index] = await blocks.write(
      { id: ids[file], path },
      index,
      bytes,
      replication,
      held,
    );
    if (Date.now() - renewed > RENEW_MILLIS) {
      renewed = Date.now();
      await names.lease(ids, { renew: true, tab: locks.self });
    }
    if (!earlier)
      onProgress?.({ fraction: (written += bytes.length) / total, message: `Storing ${path}` });
  }

  async function draft(
    { path, content, modified, attributes }: Creation,
    file: number,
  ): Promise<Draft> {
    const folder = {
      path,
      isDirectory: true,
      size: 0,
      replication: 0,
      modified: modified ?? Date.now(),
      ...(attributes && { attributes }),
    };
    if (!content) return { entry: folder };
    const { size, blockSize, replication } = content;
    await inWindow(Math.ceil(size / blockSize), (index) => writeBlock(file, index, content));
    return {
      file: { id: ids[file], blockSize, blocks: records[file] },
      entry: { ...folder, isDirectory: false, size, replication, fileId: ids[file] },
    };
  }

  let unneeded = ids;
  try {
    await names.lease(ids, { renew: false, tab: locks.self });
    // A node that stopped or was wiped meanwhile sends the write round again, to replace it.
    for (;;) {
      const nodeSignature = signatureOf(await roster.list());
      const drafts: Draft[] = [];
      for (const [file, creation] of creations.entries()) drafts.push(await draft(creation, file));
      throwIfAborted(signal);
      const replaced = await names.commit(
        drafts,
        replacing,
        nodeSignature,
        signal && fences.get(signal),
      );
      if (!replaced) continue;
      unneeded = replaced.map(({ id }) => id);
      return warnOfFewCopies(workspace, drafts);
    }
  } catch (error) {
    throw (error as PercikError).code === 'QUOTA_EXCEEDED'
      ? await noRoom(workspace, creations, error)
      : error;
  } finally {
    // Whatever this fails to clear away is collected as orphans.
    await Promise.allSettled([names.release(ids), unneeded.length && blocks.deleteFiles(unneeded)]);
  }
}

/** Runs a few at once. After a failure it starts no more, and waits for those under way. */
async function inWindow(count: number, work: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const workers = Array.from({ length: WINDOW }, async () => {
    while (next < count) await work(next++);
  });
  try {
    await Promise.all(workers);
  } catch (error) {
    next = Infinity;
    await Promise.allSettled(workers);
    throw error;
  }
}

function warnOfFewCopies({ tell }: Workspace, drafts: readonly Draft[]): void {
  for (const { entry, file } of drafts) {
    const short = file?.blocks.find(({ nodes }) => nodes.length < entry.replication);
    if (!short) continue;
    return tell({
      kind: 'warning',
      message:
        `${entry.path} was stored with ${short.nodes.length} of its ${entry.replication} copies, because too few data nodes are live. ` +
        `Start or add one, and the rest will be made.`,
    });
  }
}

async function noRoom(
  { names }: Workspace,
  creations: readonly Creation[],
  cause: unknown,
): Promise<PercikError> {
  const needed = creations.reduce(
    (sum, { content }) => sum + (content ? content.size * content.replication : 0),
    0,
  );
  const largest = (await names.survey()).listings
    .map(({ entry }) => ({ path: entry.path, bytes: entry.size * entry.replication }))
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, 3)
    .map(({ path, bytes }) => `${path} (${formatBytes(bytes)})`);
  const cure = largest.length
    ? `Delete files that you no longer need; the largest are ${largest.join(', ')}. Or store`
    : 'Store';
  return new PercikError(
    'QUOTA_EXCEEDED',
    `The browser has no room for ${creations[0]?.path ?? 'this'}, which with its copies needs ${formatBytes(needed)}, so nothing was stored. ` +
      `${cure} it with { replication: 1 }, or free some disk space.`,
    { cause },
  );
}
