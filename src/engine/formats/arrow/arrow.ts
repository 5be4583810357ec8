import { PercikError, unsupported } from '../../../common/errors.ts';
import { fromArrowTable } from './from-arrow.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import type { StructField } from '../../types/data-type.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { checkWholeFile, corrupt } from '../limits.ts';
import { mergedColumn, mergeSchemas } from '../merge-schemas.ts';
import type { Format } from '../source.ts';
import type { Source } from '../../logical/source.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';

const USUAL_CELL_BYTES = 8;

interface ArrowSource extends Source {
  readonly files: readonly FileHandle[];
  readonly schema: readonly StructField[];
}

/** The sound types that the library stops at, by what it then says. */
const UNREAD_TYPES: readonly [said: RegExp, name: string][] = [
  [/Unrecognized type.*\(22\)/, 'run-end encoding'],
  [/Unrecognized type.*\(2[56]\)/, 'list views'],
  [/Unrecognized Int type/, 'integers of 128 bits'],
];

function refusalOf(path: string, error: unknown): PercikError {
  if (error instanceof PercikError) return error;
  const unread = UNREAD_TYPES.find(([said]) => said.test(String(error)))?.[1];
  return unread
    ? unsupported(
        `Arrow's ${unread}, which ${path} uses`,
        'Cast such columns to a plain type first.',
      )
    : corrupt(path, 'Arrow', error);
}

/** With no `names`, only the schema is wanted. */
async function decode(
  file: FileHandle,
  task: TaskContext,
  names?: readonly string[],
): Promise<ReturnType<typeof fromArrowTable> & { length: number }> {
  checkWholeFile(file);
  const [{ tableFromIPC }, bytes] = await Promise.all([
    task.extra('arrow'),
    task.read(file, 0, file.size),
  ]);
  try {
    if (bytes[0] !== 0xff && decodeText(bytes.subarray(-6)) !== 'ARROW1')
      throw new Error('its footer is missing');
    const table = tableFromIPC(bytes);
    return {
      length: table.numRows,
      ...fromArrowTable(names ? table.select([...names]) : table.slice(0, 0)),
    };
  } catch (error) {
    throw refusalOf(file.path, error);
  }
}

export const readSchema = defineStep(
  'read Arrow schema',
  async (file: FileHandle, _: null, task) => (await decode(file, task)).schema,
);

export const readArrow = defineStep(
  'read Arrow',
  async (file: FileHandle, wanted: readonly StructField[], task): Promise<Batch> => {
    const { schema, columns, length } = await decode(
      file,
      task,
      wanted.map(({ name }) => name),
    );
    const own = new Map(schema.map(({ name, type }, i) => [name, { type, values: columns[i] }]));
    return {
      length,
      columns: wanted.map(({ name, type }) => mergedColumn(own.get(name), type, length)),
    };
  },
);

export const arrowFormat: Format = {
  name: 'arrow',
  options: [],
  async open(job, files, options, label) {
    const { schema, warnings } = mergeSchemas(
      files,
      await job.collect(Dataset.of(files).map(readSchema, null)),
    );
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    const source: ArrowSource = {
      format: 'arrow',
      label,
      paths: files.map(({ path }) => path),
      files,
      schema,
      statistics: { rows: bytes / (USUAL_CELL_BYTES * Math.max(1, schema.length)), columns: [] },
    };
    return { source, schema, warnings, options };
  },
  scan: (_, { files, schema }: ArrowSource, columns) =>
    Dataset.of(files).map(
      readArrow,
      columns.map((column) => schema[column]),
    ),
};
