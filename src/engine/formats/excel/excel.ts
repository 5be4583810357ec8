import { Dataset } from '../../runtime/dataset.ts';
import { isNumeric } from '../../types/data-type.ts';
import { quoted } from '../cells/column-warnings.ts';
import type { CsvSource } from '../csv/csv.ts';
import { formats } from '../source.ts';
import type { Format, Opened } from '../source.ts';
import { wordingOf } from '../wording.ts';
import { sheetAsCsv } from './sheet-as-csv.ts';
import type { SheetCsv } from './sheet-as-csv.ts';
import type { Oddity } from './sheet.ts';

const CELL_OPTIONS = [
  'header',
  'skipRows',
  'headerRows',
  'skipFooter',
  'skipRepeatedHeaders',
  'inferSchema',
  'schema',
  'nullValue',
  'dateFormat',
  'timestampFormat',
  'dayFirst',
  'mode',
];

const RECALCULATE = 'Open it in a spreadsheet program and save it again.';

const REMARKS: Record<Oddity, (places: string) => string> = {
  merged: (places) =>
    `merged cells (${places}). The first cell of each has the value, and the others are null. To fill them, unmerge them in the workbook.`,
  uncomputed: (places) =>
    `formulas that were saved without results (${places}), and so are null. ${RECALCULATE}`,
  zeroed: (places) =>
    `formulas that all give 0 (${places}), and may never have been computed. ${RECALCULATE}`,
  error: (places) => `cells with an error such as #DIV/0! or #N/A (${places}), which are null.`,
  'hidden row': (places) => `hidden rows (${places}), which were read like the others.`,
  'hidden column': (places) => `hidden columns (${places}), which were read like the others.`,
};

const PLACES_NAMED = 3;

/** Of the table alone: a merged title above it harms nothing. */
function oddityWarnings({ csv, oddities }: SheetCsv, firstRow: number): string[] {
  return Object.entries(oddities).flatMap(([oddity, all]) => {
    const names = all.filter(({ row }) => row >= firstRow).map(({ name }) => name);
    if (names.length === 0) return [];
    const rest = names.length > PLACES_NAMED ? ` and ${names.length - PLACES_NAMED} more` : '';
    const places = names.slice(0, PLACES_NAMED).join(', ') + rest;
    return `${csv.path} has ${REMARKS[oddity as Oddity](places)}`;
  });
}

/** CSV cannot say that 1.10 was stored as text, so such columns are put back to text here. */
function withCodesAsText(opened: Opened, books: readonly SheetCsv[]): Opened {
  const source = opened.source as CsvSource;
  const codes = opened.schema.map(({ type }, column) => {
    if (!isNumeric(type)) return undefined;
    return source.splits
      .map(
        ({ file, fields }) =>
          books.find(({ csv }) => csv.path === file.path)?.codes[fields[column]],
      )
      .find(Boolean);
  });
  if (!codes.some(Boolean)) return opened;
  const schema = opened.schema.map((field, i) =>
    codes[i] ? ({ ...field, type: 'string' } as const) : field,
  );
  const { ladders } = source.rules;
  const columns = source.rules.columns.map((column, i) =>
    codes[i] ? { ...column, floor: ladders[column.ladder].length - 1 } : column,
  );
  const asText: CsvSource = {
    ...source,
    cache: `${source.cache} as text`,
    rules: { ...source.rules, columns },
    types: schema.map(({ type }) => type),
  };
  const warnings = schema.flatMap(({ name }, i) =>
    codes[i]
      ? `The column ${quoted(name)} has cells that are stored as text, such as ${quoted(codes[i])}, so it was kept as text. Cast it if they are amounts.`
      : [],
  );
  return { ...opened, source: asText, schema, warnings: [...opened.warnings, ...warnings] };
}

export const excelFormat: Format = {
  name: 'excel',
  options: ['sheet', ...CELL_OPTIONS],
  async open(job, files, { sheet: wanted, ...options }, label) {
    const books = await job.collect(
      Dataset.of(files).map(sheetAsCsv, (wanted ?? undefined) as string | number | undefined),
    );
    const dialect = { sep: ',', quote: '"', escape: '"', encoding: 'utf-8', decimal: '.' };
    const asCsv = await formats.get('csv').open(
      job,
      books.map(({ csv }) => csv),
      { ...dialect, ...options },
      label,
    );
    const opened = options.schema ? asCsv : withCodesAsText(asCsv, books);
    const [{ sheet, names, others }] = books;
    const choice = `${label} has several sheets, and ${quoted(sheet)} was read. For another, set ${wordingOf(job).setting('sheet', ...others)}.`;
    return {
      ...opened,
      sheets: names,
      warnings: [
        ...(others.length > 0 ? [choice] : []),
        ...books.flatMap((book) => oddityWarnings(book, Number(opened.options.skipRows))),
        ...opened.warnings,
      ],
      options: {
        sheet,
        ...Object.fromEntries(
          Object.entries(opened.options).filter(([name]) => CELL_OPTIONS.includes(name)),
        ),
      },
    };
  },
  scan: (...args) => formats.get('csv').scan(...args),
};
