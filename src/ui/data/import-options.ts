import type { LoadOptions, Percik } from '../../index.ts';

// The import panel's controls. The readers' messages name them too.

export const PANEL_TITLE = 'How it is read';

interface Choice {
  readonly label: string;
  readonly value: unknown;
}

export interface Control {
  readonly name: keyof LoadOptions;
  readonly label: string;
  /** Left out, it serves every format. */
  readonly formats?: readonly string[];
  /** Without these it is typed. */
  readonly choices?: readonly Choice[];
  /** For a whole number, its bounds. */
  readonly least?: number;
  readonly most?: number;
  /** For text, what it must match, and that in words. */
  readonly rule?: { readonly pattern: RegExp; readonly wanted: string };
}

const CSV = ['csv'];
const CELLS = ['csv', 'excel'];
const TEXT = ['csv', 'json', 'text', 'libsvm', 'arff'];

function labelled(values: Readonly<Record<string, unknown>>): Choice[] {
  return Object.entries(values).map(([label, value]) => ({ label, value }));
}

function plain(values: readonly string[]): Choice[] {
  return values.map((value) => ({ label: value, value }));
}

const YES_OR_NO = labelled({ Yes: true, No: false });

/** `sheets` are those of the workbook that is open. */
export function importControls(sheets: readonly string[] = []): Control[] {
  return [
    {
      name: 'format',
      label: 'Format',
      choices: labelled({
        'Delimited text': 'csv',
        JSON: 'json',
        Parquet: 'parquet',
        Excel: 'excel',
        Arrow: 'arrow',
        LIBSVM: 'libsvm',
        ARFF: 'arff',
        'Plain text': 'text',
      }),
    },
    { name: 'sheet', label: 'Sheet', formats: ['excel'], choices: plain(sheets) },
    {
      name: 'encoding',
      label: 'Encoding',
      formats: TEXT,
      choices: plain([
        'utf-8',
        'utf-16le',
        'utf-16be',
        'windows-1252',
        'windows-1250',
        'windows-1251',
        'iso-8859-2',
        'iso-8859-15',
        'macintosh',
        'shift_jis',
        'gbk',
        'big5',
        'euc-kr',
      ]),
    },
    {
      name: 'sep',
      label: 'Separator',
      formats: CSV,
      choices: labelled({
        Comma: ',',
        Semicolon: ';',
        Tab: '\t',
        Pipe: '|',
        'Two colons': '::',
        Colon: ':',
        Spaces: ' ',
        None: '',
      }),
    },
    { name: 'header', label: 'Header', formats: CELLS, choices: YES_OR_NO },
    { name: 'skipRows', label: 'Lines to skip', formats: CELLS, least: 0 },
    { name: 'headerRows', label: 'Header rows', formats: CELLS, least: 1, most: 100 },
    { name: 'skipFooter', label: 'Last lines to skip', formats: CELLS, least: 0 },
    {
      name: 'skipRepeatedHeaders',
      label: 'Repeated headers',
      formats: CELLS,
      choices: labelled({ Skip: true, Keep: false }),
    },
    { name: 'unwrap', label: 'Find the table', formats: ['json'], choices: YES_OR_NO },
    { name: 'recordPath', label: 'Path to the table', formats: ['json'] },
    {
      name: 'orient',
      label: 'Outer keys are',
      formats: ['json'],
      choices: labelled({ Columns: 'columns', Rows: 'index' }),
    },
    {
      name: 'quote',
      label: 'Quote',
      formats: CSV,
      choices: labelled({ Double: '"', Single: "'", None: '' }),
    },
    {
      name: 'escape',
      label: 'Quote within',
      formats: CSV,
      choices: labelled({ Doubled: '"', Backslash: '\\' }),
    },
    {
      name: 'decimal',
      label: 'Decimal mark',
      formats: CSV,
      choices: labelled({ Point: '.', Comma: ',' }),
    },
    {
      name: 'dayFirst',
      label: 'Day before month',
      formats: [...CELLS, 'json'],
      choices: YES_OR_NO,
    },
    { name: 'inferSchema', label: 'Find types', formats: CELLS, choices: YES_OR_NO },
    { name: 'nullValue', label: 'Missing value', formats: CELLS },
    {
      name: 'comment',
      label: 'Comment mark',
      formats: CSV,
      rule: { pattern: /^[!-~]?$/, wanted: 'one character, such as #, or "" for none' },
    },
    {
      name: 'mode',
      label: 'Broken rows',
      formats: [...CELLS, 'json'],
      choices: labelled({ Repair: 'PERMISSIVE', Drop: 'DROPMALFORMED', Refuse: 'FAILFAST' }),
    },
  ];
}

/** Has the readers give their advice in the panel's words. */
export function nameControlsInMessages(spark: Percik): void {
  const options = importControls().map(
    ({ name, label, choices }) => [name, { label, choices }] as const,
  );
  spark.conf.setReaderControls({ panel: PANEL_TITLE, options: Object.fromEntries(options) });
}

/** What the user has overruled in reading a file. A sample that is not stored yet has nothing. */
export async function optionsFor(spark: Percik, path: string): Promise<LoadOptions> {
  return (await spark.fs.exists(path)) ? spark.catalog.readOptions(path) : {};
}
