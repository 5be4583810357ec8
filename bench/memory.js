import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Samples the resident memory of all a browser's processes. The function that it gives stops, and returns the peak in bytes. */
export async function watchMemory(context) {
  const session = await context.browser().newBrowserCDPSession();
  let [peak, isWatching] = [0, true];
  const watching = (async () => {
    while (isWatching) {
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const { stdout } = await promisify(execFile)('ps', [
        '-o',
        'rss=',
        '-p',
        processInfo.map(({ id }) => id).join(),
      ]).catch((error) => error);
      peak = Math.max(
        peak,
        1024 *
          String(stdout ?? '')
            .split(/\s+/)
            .reduce((sum, size) => sum + Number(size), 0),
      );
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  })();
  return async () => {
    isWatching = false;
    await watching;
    return peak;
  };
}
