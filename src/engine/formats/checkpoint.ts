// The rows of a checkpoint lie in Blobs that its plan holds. So no executor has them, the browser
// may move them to disk, and they are freed with the last DataFrame that reads them.
import { internalError } from '../../common/errors.ts';
import type { Batch, ColumnData } from '../columns/column.ts';
import type { Source } from '../logical/source.ts';
import { Dataset } from '../runtime/dataset.ts';
import { looseFile } from '../runtime/file-handle.ts';
import type { LooseFile } from '../runtime/file-handle.ts';
import { defineStep } from '../runtime/step.ts';
import { mapArrays } from '../types/values/map-arrays.ts';
import type { Format } from './source.ts';

export const CHECKPOINT = 'checkpoint';

interface SavedColumn {
  /** The column with its typed arrays left empty. */
  readonly outline: ColumnData;
  /** Where in the file each of those begins, and last where the column ends. */
  readonly offsets: readonly number[];
}

export interface SavedPartition {
  readonly length: number;
  readonly columns: readonly SavedColumn[];
  readonly file: LooseFile;
}

interface CheckpointSource extends Source {
  readonly partitions: readonly SavedPartition[];
}

function arrayLike(array: ArrayBufferView, buffer: ArrayBufferLike): ArrayBufferView {
  return new (array.constructor as new (buffer: ArrayBufferLike) => ArrayBufferView)(buffer);
}

export function savePartition({ length, columns }: Batch): SavedPartition {
  const arrays: ArrayBufferView[] = [];
  let size = 0;
  const save = (column: ColumnData): SavedColumn => {
    const offsets = [size];
    const outline = mapArrays(column, (array) => {
      arrays.push(array);
      size += array.byteLength;
      offsets.push(size);
      return arrayLike(array, new ArrayBuffer(0));
    });
    return { outline: outline as ColumnData, offsets };
  };
  const saved = columns.map(save);
  return {
    length,
    columns: saved,
    file: looseFile(new Blob(arrays as BlobPart[]), 'a checkpoint'),
  };
}

export function checkpointSource(partitions: readonly SavedPartition[]): Source {
  const rows = partitions.reduce((sum, { length }) => sum + length, 0);
  const source: CheckpointSource = {
    format: CHECKPOINT,
    label: 'rows',
    paths: partitions.map(({ file }) => file.path),
    statistics: { rows, columns: [] },
    partitions,
  };
  return source;
}

export const readCheckpoint = defineStep(
  'read checkpoint',
  async ({ length, columns, file }: SavedPartition, _: null, task): Promise<Batch> => {
    const start = columns.reduce((least, { offsets }) => Math.min(least, offsets[0]), file.size);
    const end = columns.reduce((most, { offsets }) => Math.max(most, ...offsets), start);
    const bytes = await task.read(file, start, end);
    const load = ({ outline, offsets }: SavedColumn): ColumnData => {
      let next = 0;
      return mapArrays(outline, (empty) => {
        const own = bytes.slice(offsets[next] - start, offsets[next + 1] - start);
        next++;
        return arrayLike(empty, own.buffer);
      }) as ColumnData;
    };
    return { length, columns: columns.map(load) };
  },
);

export const checkpointFormat: Format = {
  name: CHECKPOINT,
  options: [],
  open: () => Promise.reject(internalError('A checkpoint has no files to open')),
  scan(_, { partitions }: CheckpointSource, wanted) {
    const pruned = partitions.map((partition) => ({
      ...partition,
      columns: wanted.map((position) => partition.columns[position]),
    }));
    return Dataset.of(pruned).map(readCheckpoint, null);
  },
};
