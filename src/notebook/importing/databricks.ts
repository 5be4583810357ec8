// In Databricks a notebook has one language, and a first line such as `%sql` gives a cell another.
import { isRecord } from '../../engine/types/values/from-js.ts';
import { newCell } from '../cells.ts';
import type { Cell, CellKind, Notebook } from '../cells.ts';
import { inLanguage } from '../language.ts';
import type { Metadata } from '../language.ts';

const KINDS: Readonly<Record<string, CellKind>> = {
  md: 'markdown',
  'md-sandbox': 'markdown',
  python: 'code',
  py: 'code',
  sql: 'sql',
};

const MAGIC = /^\s*%(md-sandbox|md|python|py|sql)(?![\w-])[ \t]*\n?/;
const HEADER = /^# Databricks notebook source[ \t]*\n/;

function withKind(cell: Cell, usualKind: CellKind): Cell {
  if (cell.kind !== 'code') return cell;
  const magic = MAGIC.exec(cell.source);
  // Python answers for the other magics, such as `%fs` and `%scala`.
  if (!magic) return /^\s*%/.test(cell.source) ? cell : { ...cell, kind: usualKind };
  const kind = KINDS[magic[1]];
  const source = cell.source.slice(magic[0].length);
  return { ...cell, kind, source, ...(kind === 'markdown' && { outputs: [], count: null }) };
}

/** A notebook in SQL becomes one in Python, whose cells are SQL cells. */
export function fromDatabricks(
  cells: readonly Cell[],
  language: string,
  metadata: Metadata = {},
): Notebook {
  const canRun = /^(python|sql|)$/i.test(language);
  return {
    cells: cells.map((cell) => withKind(cell, /sql/i.test(language) ? 'sql' : 'code')),
    metadata: canRun
      ? inLanguage('Python', metadata)
      : { ...metadata, language_info: { name: language } },
  };
}

export function isDatabricksSource(text: string): boolean {
  return HEADER.test(text);
}

/** A "source file" export, in which all that is not Python is behind `# MAGIC`. */
export function fromDatabricksSource(text: string): Notebook {
  const commands = text.replace(HEADER, '').split(/^# COMMAND -+[ \t]*$/m);
  const cells = commands.flatMap((command) => {
    const titleLine = /^\s*# DBTITLE \d+,(.*)\n?/.exec(command);
    const title = titleLine?.[1].trim();
    const source = command
      .slice(titleLine?.[0].length)
      .replace(/^# MAGIC ?/gm, '')
      .trim();
    return [
      ...(title ? [newCell('markdown', `### ${title}`)] : []),
      ...(source ? [newCell('code', source)] : []),
    ];
  });
  return fromDatabricks(cells, 'python');
}

/** An entry of a `.dbc` archive. Nothing if it is not a notebook. */
export function fromDatabricksEntry(entry: unknown): Notebook | undefined {
  if (!isRecord(entry) || !Array.isArray(entry.commands)) return undefined;
  const cells = entry.commands
    .filter(isRecord)
    .toSorted((a, b) => Number(a.position) - Number(b.position))
    .flatMap(({ command }) => (typeof command === 'string' ? newCell('code', command) : []));
  return fromDatabricks(cells, typeof entry.language === 'string' ? entry.language : '');
}
