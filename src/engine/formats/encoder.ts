import type { Batch } from '../columns/column.ts';
import { Registry } from '../runtime/registry.ts';
import type { TaskContext } from '../runtime/step.ts';
import type { StructField } from '../types/data-type.ts';

export type WriteOptions = Readonly<Record<string, unknown>>;

export interface Encoding {
  readonly format: string;
  readonly options: WriteOptions;
  readonly schema: readonly StructField[];
  /** The positions of the columns that become folders. */
  readonly partitionBy: readonly number[];
  /** With it, a partition with more rows becomes several files. */
  readonly rowsPerFile?: number;
}

/** Turns one partition into one file. */
export interface Encoder {
  readonly name: string;
  readonly options: readonly string[];
  extension(options: WriteOptions): string;
  /** Throws, before any work is done, if it cannot write these columns or obey these options. */
  check?(schema: readonly StructField[], options: WriteOptions): void;
  encode(
    batch: Batch,
    schema: readonly StructField[],
    options: WriteOptions,
    task: TaskContext,
  ): Blob | Promise<Blob>;
}

export const encoders = new Registry<Encoder>('encoder', 'formats/list.ts');

const LINES_AT_ONCE = 4096;

export function linesToBlob(
  length: number,
  lineAt: (row: number) => string,
  header = '',
  lineSep = '\n',
): Blob {
  const pieces = [header];
  for (let start = 0; start < length; start += LINES_AT_ONCE) {
    const lines = Array.from({ length: Math.min(LINES_AT_ONCE, length - start) }, (_, i) =>
      lineAt(start + i),
    );
    pieces.push(lines.join(lineSep) + lineSep);
  }
  return new Blob(pieces);
}
