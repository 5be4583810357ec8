import { throwIfAborted } from '../../common/errors.ts';
import type { Batch } from '../columns/column.ts';
import { readerOf } from '../columns/read.ts';
import type { StructField } from '../types/data-type.ts';
import { rowMaker } from '../types/values/to-js.ts';
import type { Row } from '../types/values/to-js.ts';

const SLICE_MILLIS = 20;

/** Not a timer, which a hidden tab would hold back for a second or more. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Makes each row object only when it is asked for. */
export function* rowsOf(fields: readonly StructField[], batches: readonly Batch[]): Generator<Row> {
  const makeRow = rowMaker(fields);
  for (const { columns, length } of batches) {
    const readers = columns.map(readerOf);
    for (let row = 0; row < length; row++) yield makeRow((field) => readers[field](row));
  }
}

/** Makes row objects a slice at a time, so that a large result does not freeze the page. */
export async function toRows(
  fields: readonly StructField[],
  batches: readonly Batch[],
  signal: AbortSignal | undefined,
): Promise<Row[]> {
  const makeRow = rowMaker(fields);
  const rows: Row[] = [];
  let deadline = performance.now() + SLICE_MILLIS;
  for (const { columns, length } of batches) {
    const readers = columns.map(readerOf);
    for (let row = 0; row < length; row++) {
      rows.push(makeRow((field) => readers[field](row)));
      if (rows.length % 256 !== 0 || performance.now() < deadline) continue;
      await nextTask();
      throwIfAborted(signal);
      deadline = performance.now() + SLICE_MILLIS;
    }
  }
  return rows;
}
