import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';

/** In KiB. Linux can share out the pages that processes have in common; elsewhere each counts them all. */
async function residentSize(id) {
  if (process.platform === 'linux')
    return Number(/^Pss:\s+(\d+)/m.exec(await readFile(`/proc/${id}/smaps_rollup`, 'utf8'))[1]);
  return Number((await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(id)])).stdout);
}

/** Samples the memory of all a browser's processes. The function that it gives stops, and returns the peak in bytes. */
export async function watchMemory(context) {
  const session = await context.browser().newBrowserCDPSession();
  let [peak, isWatching] = [0, true];
  const watching = (async () => {
    while (isWatching) {
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const sizes = await Promise.all(processInfo.map(({ id }) => residentSize(id).catch(() => 0)));
      peak = Math.max(peak, 1024 * sizes.reduce((sum, size) => sum + size));
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
  })();
  return async () => {
    isWatching = false;
    await watching;
    return peak;
  };
}
