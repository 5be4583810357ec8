// Whether Spark reads a file of lines as we did.
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import type { LineSource } from '../engine/formats/lines.ts';
import { openFiles, scanOf } from '../engine/formats/open.ts';
import type { ReadOptions } from '../engine/formats/source.ts';
import type { TextSource } from '../engine/formats/text.ts';
import { col } from '../engine/api/functions.ts';
import type { Scan } from '../engine/logical/plan.ts';

const NUMBER = String.raw`-?[\d.]+(?:[eE][-+]?\d+)?`;
const LIBSVM_LINE = String.raw`^[-+]?[\d.]+(?: [1-9]\d*:${NUMBER})* ?$`;
const JSON_TYPES = ['string', 'long', 'double', 'boolean'];

/** The scan's one file, read in another way. */
export async function reopened(
  { source }: Scan,
  session: Session,
  jobOptions: JobOptions,
  format: string,
  options: ReadOptions = {},
): Promise<DataFrame> {
  const sources = [(source as LineSource).splits[0].file];
  const request = { sources, format, options: { ...options, encoding: 'utf-8' } };
  const opened = await session.run(openFiles, request, jobOptions);
  return new DataFrame(session, scanOf(opened), opened.warnings);
}

export async function allLinesMatch(
  scan: Scan,
  pattern: string,
  session: Session,
  options: JobOptions,
): Promise<boolean> {
  const lines = await reopened(scan, session, options, 'text');
  return lines.filter(col('value').rlike(pattern).not()).isEmpty(options);
}

/** Flat objects, in which each value is written as its column's type is. */
function jsonLine({ output }: Scan): string {
  const values: Record<string, string> = {
    string: String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`,
    long: String.raw`-?\d+`,
    double: NUMBER,
    boolean: 'true|false',
  };
  const members = output.map(({ name, type }) => `"${name}": ?(?:null|${values[type]})`);
  return String.raw`^\{(?:(?:${members.join('|')})(?:, ?|(?=\})))*\}$`;
}

export async function readsAsItStands(
  scan: Scan,
  session: Session,
  options: JobOptions,
): Promise<boolean> {
  const { format } = scan.source;
  if (format === 'libsvm') return allLinesMatch(scan, LIBSVM_LINE, session, options);
  if (format !== 'json') return format === 'text' && !(scan.source as TextSource).cutting;
  const names = new Set(scan.output.map(({ name }) => name.toLowerCase()));
  const isFlat = scan.output.every(
    ({ name, type }) => /^[\w ]+$/.test(name) && JSON_TYPES.includes(type),
  );
  return (
    isFlat &&
    names.size === scan.output.length &&
    (await allLinesMatch(scan, jsonLine(scan), session, options)) &&
    (await reopened(scan, session, options, 'json')).warnings.length === 0
  );
}
