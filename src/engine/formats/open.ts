import { checkOptions } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { defineProgram } from '../execution/program.ts';
import './csv/csv.ts';
import { formats, looseFile } from './source.ts';
import type { Opened, ReadOptions } from './source.ts';

export interface OpenRequest {
  readonly sources: readonly (string | Blob)[];
  /** Left out, it is told from the content. */
  readonly format?: string;
  readonly options: ReadOptions;
}

function nameOf(source: string | Blob): string {
  return typeof source === 'string' ? source : ((source as File).name ?? 'The file');
}

export const openFiles = defineProgram(
  'read',
  async (job, { sources, format, options }: OpenRequest): Promise<Opened> => {
    const label = sources.map(nameOf).join(', ');
    const found = sources.map((source) =>
      typeof source === 'string' ? job.findFiles(source) : [looseFile(source, nameOf(source))],
    );
    const files = (await Promise.all(found)).flat().filter(({ size }) => size > 0);
    if (files.length === 0) {
      throw new PercikError(
        'EMPTY_FILE',
        `${label} is empty. Check that it was saved in full, or choose another file.`,
      );
    }
    const reader = formats.get(format ?? 'csv');
    checkOptions(`The ${reader.name} reader`, options, reader.options);
    return reader.open(job, files, options, label);
  },
);
