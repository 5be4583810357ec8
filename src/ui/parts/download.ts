import { csvFormatRows } from 'd3-dsv';
import type { ExportedFiles, JobOptions } from '../../index.ts';
import type { SmallTable } from '../../jobs/job.ts';

const REVOKE_MILLIS = 60_000;

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_MILLIS);
}

export function fileNameOf(title: string, extension: string): string {
  return `${
    title
      .toLowerCase()
      .replace(/[^\p{L}\d]+/gu, '-')
      .replace(/^-|-$/g, '') || 'percik'
  }.${extension}`;
}

/** Without the mark, Excel takes a CSV file for the local code page. */
export function downloadCsv(csv: Blob | string, title: string): void {
  download(new Blob(['\ufeff', csv], { type: 'text/csv' }), fileNameOf(title, 'csv'));
}

/** A number too long for JavaScript comes as text, and its minus sign starts no formula. */
const FORMULA = /^(?!-\d+(\.\d+)?$)\s*[=+\-@]|^[\t\r]/;

/** Text that a spreadsheet would run as a formula gets a `'` before it. */
export function csvOf({ columns, rows }: SmallTable): string {
  const text = (cell: unknown): string =>
    typeof cell === 'string' && FORMULA.test(cell) ? `'${cell}` : String(cell ?? '');
  return `${csvFormatRows([columns, ...rows].map((row) => row.map(text)))}\n`;
}

export async function downloadZip(
  { files }: ExportedFiles,
  title: string,
  options?: JobOptions,
): Promise<void> {
  const [name, { zipOf }] = [fileNameOf(title, 'zip'), await import('./zip.ts')];
  download(await zipOf(files, name.replace(/\.zip$/, ''), options), name);
}
