import type { Percik } from '../../index.ts';
import { noteOwnFile } from '../shell/own-files.ts';
import { download } from './download.ts';

/** Opens the browser's file picker. Cancelling it gives no files. */
export function pickFiles(options: { accept?: string; multiple?: boolean } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...options });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

const MOST_SHOWN = 100_000;

/** Runs a shell line, with `-put` and `-get` reaching the user's disk. */
export async function runShell(spark: Percik, line: string, signal: AbortSignal): Promise<string> {
  let picked: File[] = [];
  const text = await spark.fs.shell(line, {
    signal,
    pickFiles: async () => (picked = await pickFiles({ multiple: true })),
    saveFile: (name, content) => download(content, name),
  });
  // `-put` prints a line for each file that it could not store, and nothing else.
  const refusals = text.match(/.+/g) ?? [];
  if (picked.length > refusals.length) noteOwnFile(spark);
  return text.length > MOST_SHOWN
    ? `${text.slice(0, MOST_SHOWN)}\n[Cut short. Add "| head" or "| tail", or use -get.]\n`
    : text;
}
