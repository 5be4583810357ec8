// A plan is copied to the driver for each query, with the metadata of every file that it reads.
// As thousands of small objects, that takes longer than many a query. As text it takes no time.
import type { FileMetaData } from 'hyparquet';

interface Digits {
  readonly bigint: string;
}

/** Leaves out binary statistics, which nothing reads. */
export function metadataToText(metadata: FileMetaData): string {
  return JSON.stringify(metadata, (_, value: unknown) => {
    if (typeof value === 'bigint') return { bigint: String(value) } satisfies Digits;
    return ArrayBuffer.isView(value) ? undefined : value;
  });
}

export function metadataFromText(text: string): FileMetaData {
  return JSON.parse(text, (_, value: Partial<Digits> | null) =>
    value?.bigint === undefined ? value : BigInt(value.bigint),
  ) as FileMetaData;
}
