// A notebook as real Jupyter needs it. There, nothing is ready-made, and the format is checked.
import { isRecord } from '../../engine/types/values/from-js.ts';
import { newCell } from '../cells.ts';
import type { Cell, Notebook, Output } from '../cells.ts';
import { SET_UP_TAG, textOf, toIpynb } from '../ipynb.ts';
import { inLanguage, languageOf } from '../language.ts';
import DISPLAY from './display.py?raw';
import HDFS from './hdfs.py?raw';
import SESSION from './session.py?raw';
import SQL_CELLS from './sql_cells.py?raw';

const OPENING = '# Percik has these ready in every notebook. This cell makes them for Jupyter.';
const SQL_CONTEXT = 'from pyspark.sql import SQLContext\n\nsqlContext = SQLContext(sc)\n';

/** Whether the code uses a name to which it gives no value of its own. */
function expects(code: string, name: string): boolean {
  const use = new RegExp(`(?<![\\w.])${name}\\s*[.(,)\\\\]|^${name}\\s*$`, 'm');
  const definition = new RegExp(
    `^\\s*${name}\\s*(:[^=\\n]+)?=(?!=)|\\b(def|as|import) ${name}\\b|^from .* import .*\\b${name}\\b`,
    'm',
  );
  return use.test(code) && !definition.test(code);
}

/** Only what is needed, since a notebook that starts Spark itself may not find it running. */
function setUpCells(cells: readonly Cell[]): Cell[] {
  const sourceOf = (wanted: Cell['kind']): string =>
    cells.flatMap(({ kind, source }) => (kind === wanted ? source : [])).join('\n');
  const python = sourceOf('code');
  // An f-string may use a name, so only the other strings are passed over.
  const code = python.replace(
    /(\bf)?("""[^]*?"""|'''[^]*?'''|"[^"\n]*"|'[^'\n]*')|#.*|^\s*!.*/gm,
    (text, prefix) => (prefix ? (text.match(/\{.*?\}/g) ?? []).join(' ') : ''),
  );
  const parts = [
    ['spark', 'sc', 'sqlContext'].some((name) => expects(code, name)) && SESSION,
    expects(code, 'sqlContext') && SQL_CONTEXT,
    expects(code, 'display') && DISPLAY,
    (sourceOf('sql') || /^\s*%%?sql\b/m.test(python)) && SQL_CELLS,
    /\b(hdfs dfs|hadoop fs)\b/.test(`${python}\n${sourceOf('shell')}`) && HDFS,
  ].filter(Boolean);
  if (parts.length === 0) return [];
  const cell = newCell('code', `${OPENING}\n${parts.join('\n\n')}`.trimEnd());
  return [{ ...cell, extras: { metadata: { tags: [SET_UP_TAG] } } }];
}

/** Jupyter refuses an output that lacks a field, or has one too many. */
function validOutput(output: Output): Output {
  const { output_type: type } = output;
  if (type === 'stream')
    return { output_type: type, name: textOf(output.name) || 'stdout', text: output.text ?? '' };
  if (type === 'error')
    return {
      output_type: type,
      ename: textOf(output.ename),
      evalue: textOf(output.evalue),
      traceback: output.traceback ?? [],
    };
  const shown = { data: output.data ?? {}, metadata: output.metadata ?? {} };
  return type === 'execute_result'
    ? { output_type: type, execution_count: output.execution_count ?? null, ...shown }
    : { output_type: 'display_data', ...shown };
}

function validCell(cell: Cell): Cell {
  const { metadata = {}, attachments } = isRecord(cell.extras) ? cell.extras : {};
  return {
    ...cell,
    outputs: cell.outputs.map(validOutput),
    extras: cell.kind === 'markdown' ? { metadata, attachments } : { metadata },
  };
}

/** The text of an `.ipynb` file. Importing it gives the same cells again. */
export function forJupyter({ cells, metadata }: Notebook): string {
  const valid = cells.map(validCell);
  if (languageOf(metadata) !== 'Python') return toIpynb({ cells: valid, metadata });
  // An imported notebook may name a kernel that only its author had.
  return toIpynb({
    cells: [...setUpCells(cells), ...valid],
    metadata: inLanguage('Python', metadata),
  });
}
