// Files as Python's RDDs read them: as bytes, which Python decodes, in the partitions that Hadoop would make.
import { readWholeLines } from '../../../formats/lines.ts';
import { CR, LF, nextLine } from '../../../formats/splits.ts';
import type { Split } from '../../../formats/splits.ts';
import { unpackGzip, unpackZstd } from '../../../formats/unpack.ts';
import type { Items } from '../../../logical/rdd-plan.ts';
import { Dataset } from '../../../runtime/dataset.ts';
import type { FileHandle } from '../../../runtime/file-handle.ts';
import type { Job } from '../../../runtime/program.ts';
import { defineStep } from '../../../runtime/step.ts';
import { sumOf } from '../../stages/sizes.ts';
import type { Reader } from '../operation.ts';
import { bundles } from '../text-files.ts';
import type { Chunk } from './chunks.ts';

export interface FileRequest {
  readonly paths: readonly string[];
  readonly least: number;
  readonly asText: boolean;
}

const BLOCK_BYTES = 32 * 2 ** 20;
/** The last split of a file may be this much longer than the others. */
const SPLIT_SLOP = 1.1;
const CHUNK_BYTES = 256 * 1024;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

function countLines(bytes: Uint8Array): number {
  const last = bytes.length - 1;
  let count = 1;
  for (let at = 0; at < last; at++)
    if (bytes[at] <= CR && (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)))
      count++;
  return count;
}

export const readLineChunks = defineStep(
  'RDD lines for Python',
  async (split: Split, asText: boolean, task): Promise<Items<Chunk>> => {
    const all = await readWholeLines(split, task);
    const isMarked = split.begin === 0 && BYTE_ORDER_MARK.every((byte, i) => all[i] === byte);
    const items: Chunk[] = [];
    let start = isMarked ? BYTE_ORDER_MARK.length : 0;
    while (start < all.length) {
      // A view would take the whole split along to another thread.
      const bytes = all.slice(start, nextLine(all, start + CHUNK_BYTES));
      items.push({ form: 'lines', pythonItems: countLines(bytes), bytes, asText });
      start += bytes.length;
    }
    return { items };
  },
);

export const readFileChunks = defineStep(
  'RDD files for Python',
  async (files: readonly FileHandle[], asText: boolean, task): Promise<Items<Chunk>> => {
    const items: Chunk[] = [];
    for (const file of files) {
      const bytes = await task.read(file, 0, file.size);
      items.push({ form: 'file', pythonItems: 1, path: file.path, bytes, asText });
    }
    return { items };
  },
);

async function filesAt(job: Job, paths: readonly string[]): Promise<FileHandle[]> {
  return (await Promise.all(paths.map((path) => job.findFiles(path)))).flat();
}

/** Like Hadoop, it goes by the name alone. */
async function unpacked(job: Job, file: FileHandle): Promise<FileHandle> {
  if (file.path.endsWith('.gz')) return { ...(await unpackGzip(job, file)), path: file.path };
  if (file.path.endsWith('.zst')) return { ...(await unpackZstd(job, file)), path: file.path };
  return file;
}

function hadoopSplits(file: FileHandle, splitBytes: number): Split[] {
  const splits: Split[] = [];
  let begin = 0;
  while ((file.size - begin) / splitBytes > SPLIT_SLOP) {
    splits.push({ file, begin, end: begin + splitBytes });
    begin += splitBytes;
  }
  return [...splits, { file, begin, end: file.size }];
}

export const lineReader: Reader = {
  name: 'lines',
  async read(job, { paths, least, asText }: FileRequest) {
    const files = await filesAt(job, paths);
    const goal = Math.floor(sumOf(files.map(({ size }) => size)) / Math.max(1, least));
    const splitBytes = Math.max(1, Math.min(goal, BLOCK_BYTES));
    const splits: Split[] = [];
    for (const stored of files) {
      const file = await unpacked(job, stored);
      if (stored.size > 0)
        splits.push(...hadoopSplits(file, file === stored ? splitBytes : Infinity));
    }
    return Dataset.of(splits).map(readLineChunks, asText, ['RDD textFile']);
  },
};

export const fileReader: Reader = {
  name: 'files',
  async read(job, { paths, least, asText }: FileRequest) {
    const stored = await filesAt(job, paths);
    const files = asText ? await Promise.all(stored.map((file) => unpacked(job, file))) : stored;
    const bundleBytes = Math.ceil(sumOf(files.map(({ size }) => size)) / Math.max(1, least));
    const label = asText ? 'RDD wholeTextFiles' : 'RDD binaryFiles';
    return Dataset.of(bundles(files, bundleBytes)).map(readFileChunks, asText, [label]);
  },
};
