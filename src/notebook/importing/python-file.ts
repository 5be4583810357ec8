import { newCell } from '../cells.ts';
import type { Cell, Notebook } from '../cells.ts';
import { inLanguage } from '../language.ts';
import { fromDatabricksSource, isDatabricksSource } from './databricks.ts';

/** As editors write it, with any title after it; or as Jupyter's export of a script does. */
const CELL_MARK = /^(# ?%%(?:[ \t].*)?|# In\[[\d ]*\]:)$/m;

function cellOf(mark: string, body: string): Cell[] {
  // The first line's indentation is part of the program.
  const source = body.replace(/^\s*\n/, '').trimEnd();
  if (!source) return [];
  if (/\[(markdown|md)\]/.test(mark)) return [newCell('markdown', source.replace(/^# ?/gm, ''))];
  return [newCell('code', source)];
}

/** A program is one cell, unless it marks its cells. */
export function fromPythonFile(content: string): Notebook {
  const text = content.replace(/\r\n?/g, '\n');
  if (isDatabricksSource(text)) return fromDatabricksSource(text);
  const pieces = ['', ...text.split(CELL_MARK)];
  const cells = pieces.flatMap((body, i) => (i % 2 === 1 ? cellOf(pieces[i - 1], body) : []));
  return { cells, metadata: inLanguage('Python') };
}
