// What a stage gives, in the forms that `python/percik/ml/values.py` reads.
import { DataFrame } from '../../engine/api/dataframe.ts';
import { formatDouble } from '../../engine/types/values/doubles.ts';
import { isRecord } from '../../engine/types/values/from-js.ts';
import { Vector } from '../../engine/types/values/vectors.ts';
import { birthOf } from '../../ml/lineage.ts';
import { Matrix } from '../../ml/matrix.ts';
import { Model } from '../../ml/model.ts';
import { isSame, Params } from '../../ml/stage.ts';

/** The size of terminal that Spark fits a matrix's text to. */
const TEXT_COLUMNS = 80;
const TEXT_LINES = 21;

function exportedStage(stage: Params): object {
  const changed = Object.entries(stage.params).filter(
    ([name, value]) => !isSame(value, stage.getParam(name).defaultValue),
  );
  // In Spark a model has the uid of its estimator.
  const { uid } = (stage instanceof Model && birthOf(stage)?.estimator) || stage;
  const params = exported(Object.fromEntries(changed));
  return { form: 'stage', kind: stage.kind, uid, params, remote: stage };
}

function exportedMatrix(matrix: Matrix): object {
  const { numRows, numCols } = matrix;
  const rows = matrix.toArray();
  const columns = new Float64Array(numRows * numCols).map(
    (_, at) => rows[at % numRows][Math.floor(at / numRows)],
  );
  return { form: 'matrix', numRows, numCols, columns };
}

export function exported(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(exported);
  if (value instanceof Vector)
    return { form: 'vector', size: value.size, indices: value.indices, values: value.values };
  if (value instanceof Matrix) return exportedMatrix(value);
  if (value instanceof DataFrame) return { form: 'table', remote: value };
  if (value instanceof Params) return exportedStage(value);
  if (!(value instanceof Map) && !isRecord(value)) return { form: 'object', remote: value };
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return { form: 'record', entries: entries.map(([key, item]) => [key, exported(item)]) };
}

/** As Spark shows a matrix in a table: padded columns, as many as fill a terminal. */
export function matrixText(matrix: Matrix): string {
  const { numRows, numCols } = matrix;
  const shownRows = numRows > TEXT_LINES ? TEXT_LINES - 1 : numRows;
  const cells = matrix
    .toArray()
    .slice(0, shownRows)
    .map((row) => row.map(formatDouble));
  const widths: number[] = [];
  let total = 0;
  while (widths.length < numCols && total < TEXT_COLUMNS) {
    const width = Math.max(...cells.map((row) => row[widths.length].length)) + 2;
    widths.push(width);
    total += width;
  }
  const note = `... (${numCols} total)`;
  const isCut = widths.length < numCols;
  while (isCut && total + note.length >= TEXT_COLUMNS) total -= widths.pop() ?? total;
  const lines = cells.map((row, i) => {
    const line = widths.map((width, j) => row[j].padEnd(width)).join('');
    return isCut ? line + (i === 0 ? note : '...') : line;
  });
  return [...lines, ...(shownRows < numRows ? [`... (${numRows} total)`] : [])].join('\n');
}
