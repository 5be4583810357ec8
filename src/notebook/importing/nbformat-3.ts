// IPython's format, from before Jupyter. Old courses still hand it out.
import { isRecord } from '../../engine/types/values/from-js.ts';

type Json = Record<string, unknown>;

const MEDIA_TYPES = {
  text: 'text/plain',
  html: 'text/html',
  png: 'image/png',
  jpeg: 'image/jpeg',
  svg: 'image/svg+xml',
  latex: 'text/latex',
};

function recordsIn(value: unknown): Json[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

function upgradedOutput(output: Json): Json {
  const { output_type: type, stream, text, ename, evalue, traceback } = output;
  if (type === 'stream') return { output_type: type, name: stream ?? 'stdout', text };
  if (type === 'pyerr') return { output_type: 'error', ename, evalue, traceback };
  const data = Object.entries(MEDIA_TYPES)
    .filter(([key]) => key in output)
    .map(([key, mediaType]) => [mediaType, output[key]]);
  return { output_type: 'display_data', metadata: {}, data: Object.fromEntries(data) };
}

function upgradedCell(cell: Json): Json {
  const { cell_type: type, source, level } = cell;
  if (type === 'code')
    return {
      cell_type: type,
      source: cell.input,
      execution_count: cell.prompt_number,
      outputs: recordsIn(cell.outputs).map(upgradedOutput),
    };
  if (type !== 'heading') return { cell_type: type, source };
  const depth = [1, 2, 3, 4, 5, 6].find((each) => each === level) ?? 1;
  return { cell_type: 'markdown', source: [`${'#'.repeat(depth)} `, source].flat() };
}

/** The same notebook in format 4. */
export function upgraded({ metadata, worksheets }: Json): Json {
  if (!Array.isArray(worksheets)) return {};
  const cells = recordsIn(worksheets).flatMap((sheet) => recordsIn(sheet.cells));
  return { nbformat: 4, metadata, cells: cells.map(upgradedCell) };
}
