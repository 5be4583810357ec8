import { nameOf } from '../../storage/paths.ts';
import type { Context } from './context.ts';

/** What `percik.files.store` needs besides `spark.fs`, since Python cannot read or make a Blob. */
export function fileServices(context: Context): object {
  const { spark } = context;
  return {
    async read(path: string, start: number, end: number): Promise<Uint8Array> {
      const blob = await spark.fs.get(path, { start, end });
      return new Uint8Array(await blob.arrayBuffer());
    },
    write: (path: string, bytes: Uint8Array<ArrayBuffer>) =>
      spark.fs.put(new Blob([bytes]), path, { overwrite: true }),
    samplePaths: () => spark.catalog.samplePaths,
    storeSample: (path: string) => context.sample(nameOf(path)),
  };
}
