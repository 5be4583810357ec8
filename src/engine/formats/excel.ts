import { invalidArgument } from '../../common/arguments.ts';
import { suggest } from '../../common/suggest.ts';
import { Dataset } from '../execution/dataset.ts';
import { defineStep } from '../execution/step.ts';
import { linesToBlob } from '../write/encoder.ts';
import { quoted } from './cells/column-warnings.ts';
import { checkWholeFile, corrupt } from './limits.ts';
import { formats, looseFile } from './source.ts';
import type { FileHandle } from './source.ts';
import { zipEntries } from './unpack.ts';

/** Excel counts time in fractions of a day, which miss the second by a hair. */
function dateText(date: Date): string {
  const near = Math.round(date.getTime() / 1000) * 1000;
  const iso = new Date(Math.abs(near - date.getTime()) <= 1 ? near : date).toISOString();
  return iso.replace(/^1899-12-3\dT|(T00:00:00)?\.000Z$|Z$/g, '');
}

function field(cell: unknown): string {
  if (cell instanceof Date) return dateText(cell);
  return typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? '');
}

/** A sheet becomes CSV, so that titles, headers and types are told as they are for any table. */
const sheetAsCsv = defineStep(
  'read sheet',
  async (file: FileHandle, wanted: string | number | undefined, task) => {
    checkWholeFile({
      path: file.path,
      size: 4 * (await zipEntries(task, file)).reduce((sum, { size }) => sum + size, 0),
    });
    const [{ readWorkbook }, bytes] = await Promise.all([
      task.extra('excel'),
      task.read(file, 0, file.size),
    ]);
    const sheets = await readWorkbook(bytes.slice().buffer, { trim: false }).catch(
      (error: unknown) => {
        throw corrupt(file.path, 'Excel', error);
      },
    );
    const names = sheets.map(({ sheet }) => sheet);
    const filled = sheets.filter(({ data }) => data.length > 0);
    const fallback =
      filled.find(({ data }) => data.length > 1 && data[0].length > 1) ?? filled[0] ?? sheets[0];
    const chosen =
      wanted === undefined
        ? fallback
        : typeof wanted === 'number'
          ? sheets[wanted]
          : sheets[names.indexOf(wanted)];
    if (!chosen)
      throw invalidArgument(
        `${file.path} has no sheet ${JSON.stringify(wanted)}. ${suggest(String(wanted), names)}`,
      );
    const blob = linesToBlob(
      chosen.data.length,
      (row) => chosen.data[row].map(field).join(','),
      chosen.data.length ? '' : '\n',
    );
    return {
      csv: looseFile(blob, file.path),
      sheet: chosen.sheet,
      names,
      others: filled.filter((each) => each !== chosen).map(({ sheet }) => sheet),
    };
  },
);

const CELL_OPTIONS = [
  'header',
  'skipRows',
  'inferSchema',
  'schema',
  'nullValue',
  'dateFormat',
  'timestampFormat',
  'dayFirst',
  'mode',
];

formats.add({
  name: 'excel',
  options: ['sheet', ...CELL_OPTIONS],
  async open(job, files, { sheet: wanted, ...options }, label) {
    const books = await job.collect(
      Dataset.of(files).map(sheetAsCsv, (wanted ?? undefined) as string | number | undefined),
    );
    const dialect = { sep: ',', quote: '"', escape: '"', encoding: 'utf-8', decimal: '.' };
    const opened = await formats.get('csv').open(
      job,
      books.map(({ csv }) => csv),
      { ...dialect, ...options },
      label,
    );
    const [{ sheet, names, others }] = books;
    const choice = `${label} has several sheets, and ${quoted(sheet)} was read. For another, set sheet to ${others.map(quoted).join(' or ')}.`;
    return {
      ...opened,
      sheets: names,
      warnings:
        wanted == null && others.length > 0 ? [choice, ...opened.warnings] : opened.warnings,
      options: {
        sheet,
        ...Object.fromEntries(
          Object.entries(opened.options).filter(([name]) => CELL_OPTIONS.includes(name)),
        ),
      },
    };
  },
  scan: (...args) => formats.get('csv').scan(...args),
});
