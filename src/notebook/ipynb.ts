import { PercikError } from '../common/errors.ts';
import { isRecord } from '../engine/types/values/from-js.ts';
import { newCell } from './cells.ts';
import type { Cell, CellKind, Notebook } from './cells.ts';
import { fromDatabricks } from './importing/databricks.ts';
import { upgraded } from './importing/nbformat-3.ts';
import { DATABRICKS, declaredLanguage, inLanguage } from './language.ts';

// Notebooks are stored and exported in one format: Jupyter's, version 4.

const VERSION = 1;
const MAGICS: Partial<Record<CellKind, string>> = { sql: '%%sql\n', shell: '%%sh\n' };

/** Marks the cell that an export adds for Jupyter, which is not needed here. */
export const SET_UP_TAG = 'percik-set-up';

/** Jupyter writes text whole, or as a list of lines. */
export function textOf(value: unknown): string {
  return typeof value === 'string'
    ? value
    : Array.isArray(value)
      ? value.filter((line) => typeof line === 'string').join('')
      : '';
}

export function toIpynb({ cells, metadata }: Notebook): string {
  const written = cells.map(({ id, kind, source, outputs, count, extras }) => ({
    metadata: {},
    ...extras,
    id,
    source: ((MAGICS[kind] ?? '') + source).match(/[^\n]*\n|[^\n]+/g) ?? [],
    ...(kind === 'markdown' || kind === 'raw'
      ? { cell_type: kind }
      : { cell_type: 'code', execution_count: count, outputs }),
  }));
  const own = { language_info: { name: 'typescript' }, ...metadata, percik: { version: VERSION } };
  return `${JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: own, cells: written }, null, 1)}\n`;
}

function cellOf(
  {
    id,
    cell_type: type,
    source,
    outputs,
    execution_count: count,
    ...extras
  }: Record<string, unknown>,
  taken: Set<unknown>,
): Cell {
  const text = textOf(source);
  const [magic = '', language] =
    (type === 'code' && /^%%(sql|sh|bash)[ \t]*(?:\n|$)/.exec(text)) || [];
  const kind =
    type === 'markdown'
      ? type
      : type !== 'code'
        ? 'raw'
        : !magic
          ? 'code'
          : language === 'sql'
            ? 'sql'
            : 'shell';
  const keepsId = typeof id === 'string' && /^[\w-]{1,64}$/.test(id) && !taken.has(id);
  taken.add(id);
  return {
    ...newCell(kind, text.slice(magic.length)),
    ...(keepsId && { id }),
    outputs: Array.isArray(outputs) ? outputs.filter(isRecord) : [],
    count: typeof count === 'number' ? count : null,
    extras,
  };
}

function isSetUp({ metadata }: Record<string, unknown>): boolean {
  return isRecord(metadata) && Array.isArray(metadata.tags) && metadata.tags.includes(SET_UP_TAG);
}

export function fromIpynb(text: string, name: string): Notebook {
  const refuse = (why: string): never => {
    throw new PercikError(
      'MALFORMED_FILE',
      `${name} ${why}. Choose an .ipynb file that Percik, Jupyter, Colab or Databricks saved.`,
    );
  };
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    refuse('is not JSON, or is cut short');
  }
  if (isRecord(parsed) && parsed.nbformat === 3) parsed = upgraded(parsed);
  if (!isRecord(parsed) || parsed.nbformat !== 4 || !Array.isArray(parsed.cells))
    return refuse('is not a notebook of format 3 or 4');
  const metadata = isRecord(parsed.metadata) ? parsed.metadata : {};
  if (isRecord(metadata.percik) && Number(metadata.percik.version) > VERSION)
    throw new PercikError(
      'UNSUPPORTED_FORMAT_VERSION',
      `${name} was saved by a newer Percik. Reload the page to get that version.`,
    );
  const taken = new Set<unknown>();
  const cells = parsed.cells
    .filter(isRecord)
    .filter((cell) => !isSetUp(cell))
    .map((cell) => cellOf(cell, taken));
  const language = declaredLanguage(metadata);
  if (DATABRICKS in metadata) return fromDatabricks(cells, language, metadata);
  // Percik has always named the language, so a notebook that names none is from Jupyter.
  return { cells, metadata: language ? metadata : inLanguage('Python', metadata) };
}
