// To the engine, an item of a Python RDD is a chunk of the user's items. `percik/tasks/chunks.py` opens them.
import type { Batch } from '../../../columns/column.ts';

export type Chunk = { readonly pythonItems: number } & (
  | { readonly form: 'pickle'; readonly bytes: Uint8Array }
  | { readonly form: 'lines'; readonly bytes: Uint8Array; readonly asText: boolean }
  | {
      readonly form: 'file';
      readonly path: string;
      readonly bytes: Uint8Array;
      readonly asText: boolean;
    }
  | { readonly form: 'rows'; readonly batch: Batch; readonly schema: string }
);
