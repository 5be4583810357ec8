import { checkOptions } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { defineProgram } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import { newField } from '../expressions/expr.ts';
import type { Scan } from '../logical/plan.ts';
import { BINARY_FORMATS, detect } from './detect-format.ts';
import type { Detected } from './detect-format.ts';
import { withFolderColumns } from './partitioned.ts';
import { formats } from './source.ts';
import type { Opened, ReadOptions } from './source.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { wordingOf } from './wording.ts';
import type { Wording } from './wording.ts';

export interface OpenRequest {
  readonly sources: readonly (string | FileHandle)[];
  /** Left out, it is told from the content. */
  readonly format?: string;
  readonly options: ReadOptions;
}

/** The one format of the files. Text may be read in any text format that is asked for. */
function formatOf(found: readonly Detected[], wanted: string | undefined, words: Wording): string {
  const format = wanted ?? found[0].format;
  const isBinary = (name: string): boolean => BINARY_FORMATS.includes(name);
  const stray = found.find(
    (each) => each.format !== format && (!wanted || isBinary(format) || isBinary(each.format)),
  );
  if (!stray) return format;
  const kind = stray.format === 'csv' ? 'text' : stray.format;
  const cure = words.isForCode
    ? 'Use read.load, which tells the format itself.'
    : `Set ${words.setting('format', stray.format)}.`;
  throw new PercikError(
    isBinary(stray.format) ? 'BINARY_FILE' : 'MALFORMED_FILE',
    wanted
      ? `${stray.file.path} is ${kind}, not ${wanted}. ${cure}`
      : `${stray.file.path} is ${kind}, unlike ${found[0].file.path}. Read files of one format at a time, by name or with a glob.`,
  );
}

async function open(
  job: Job,
  { sources, format: wanted, options }: OpenRequest,
): Promise<Opened & { format: string }> {
  const label = sources
    .map((source) => (typeof source === 'string' ? source : source.path))
    .join(', ');
  job.expect(1, `Reading ${label}`);
  const found: Detected[] = [];
  const passedOver: string[] = [];
  for (const source of sources) {
    for (const file of typeof source === 'string' ? await job.findFiles(source) : [source])
      found.push(...(await detect(job, file, wanted, passedOver)));
  }
  if (found.length === 0)
    throw new PercikError(
      'EMPTY_FILE',
      `${label} is empty. Check that it was saved in full, or choose another file.`,
    );
  const reader = formats.get(formatOf(found, wanted, wordingOf(job)));
  checkOptions(`The ${reader.name} reader`, options, reader.options);
  // Whoever names the format asks for Spark's reading, in which a JSON document is one row.
  const findsTable = !wanted && reader.name === 'json' && options.schema == null;
  const opened = await reader.open(
    job,
    found.map(({ file }) => file),
    findsTable ? { ...options, unwrap: options.unwrap ?? true } : options,
    label,
  );
  // Text that nothing parts, in a file that says it is text, is lines rather than a table.
  const isProse =
    !wanted &&
    opened.options.sep === '' &&
    Object.keys(options).length === 0 &&
    opened.schema[0].type === 'string' &&
    /\.(txt|log|md)$/i.test(found[0].file.path);
  if (isProse) return open(job, { sources, format: 'text', options });
  const warnings = [...passedOver, ...opened.warnings];
  return { ...withFolderColumns({ ...opened, warnings }, label), format: reader.name };
}

export const openFiles = defineProgram('read', open);

export function scanOf({ source, schema }: Opened): Scan {
  const output = schema.map(({ name, type }) => newField(name, { type, nullable: true }));
  return { kind: 'scan', source, columns: [...schema.keys()], output };
}
