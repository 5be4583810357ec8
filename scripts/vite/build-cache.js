import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const CACHE = 'node_modules/.cache/percik';

/** What `make` gives, made again only when `label` or one of the files has changed. */
export async function cached(label, files, make) {
  const hash = createHash('sha256').update(label);
  for (const file of files) hash.update(file).update(await readFile(file));
  const path = join(CACHE, hash.digest('hex'));
  return readFile(path).catch(async () => {
    const bytes = Buffer.from(await make());
    const draft = `${path}.${crypto.randomUUID()}`;
    await mkdir(CACHE, { recursive: true });
    await writeFile(draft, bytes);
    await rename(draft, path);
    return bytes;
  });
}
