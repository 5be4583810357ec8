import { throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { newFileId } from './block-manager.ts';
import type { BlockManager } from './block-manager.ts';
import type { BlockRecord, Draft, NameNode, Replacing } from './name-node.ts';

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
}

/** Blocks under way at once: enough to read one while another is stored, in bounded memory. */
const WINDOW = 3;

/** Streams files to the data nodes and then names them, so that they appear whole or not at all. */
export async function writeFiles(
  names: NameNode,
  blocks: BlockManager,
  creations: readonly Creation[],
  { signal, onProgress, ...replacing }: Replacing & JobOptions,
): Promise<void> {
  const ids = creations.map(newFileId);
  const total = creations.reduce((sum, { content }) => sum + (content?.size ?? 0), 0);
  let written = 0;

  async function writeBlocks(id: string, path: string, content: Content): Promise<BlockRecord[]> {
    const { size, blockSize, replication } = content;
    const records = new Array<BlockRecord>(Math.ceil(size / blockSize));
    let next = 0;
    const writeInTurn = async (): Promise<void> => {
      while (next < records.length) {
        const index = next++;
        throwIfAborted(signal);
        const bytes = await content.read(index * blockSize, (index + 1) * blockSize);
        records[index] = await blocks.write({ id, path }, index, bytes, replication);
        await names.lease(ids, { renew: true });
        written += bytes.length;
        onProgress?.({ fraction: written / total, message: `Storing ${path}` });
      }
    };
    const writers = Array.from({ length: WINDOW }, writeInTurn);
    try {
      await Promise.all(writers);
    } catch (error) {
      next = Infinity;
      await Promise.allSettled(writers);
      throw error;
    }
    return records;
  }

  async function draft({ path, content }: Creation, id: string): Promise<Draft> {
    const folder = { path, isDirectory: true, size: 0, replication: 0, modified: Date.now() };
    if (!content) return { entry: folder };
    const { size, blockSize, replication } = content;
    const file = { id, blockSize, blocks: await writeBlocks(id, path, content) };
    return { file, entry: { ...folder, isDirectory: false, size, replication, fileId: id } };
  }

  await names.lease(ids, { renew: false });
  let unneeded = ids;
  try {
    const drafts: Draft[] = [];
    for (const [index, creation] of creations.entries()) {
      drafts.push(await draft(creation, ids[index]));
    }
    throwIfAborted(signal);
    unneeded = (await names.commit(drafts, replacing)).map(({ id }) => id);
  } finally {
    // Whatever this fails to clear away is collected when the workspace next opens.
    await Promise.allSettled([names.release(ids), unneeded.length && blocks.deleteFiles(unneeded)]);
  }
}
