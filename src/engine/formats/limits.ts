import { PercikError } from '../../common/errors.ts';

/** `docs/files.md` states these. */
export const LIMITS = {
  columns: 20_480,
  recordBytes: 64 * 2 ** 20,
  /** In one split, counting the nulls that pad short rows. */
  cells: 2 ** 26,
  jsonDepth: 64,
  unpackedBytes: 8 * 2 ** 30,
  /** How many times its size a file may unpack to, once it is past `swellingFrom` bytes. */
  swelling: 400,
  swellingFrom: 128 * 2 ** 20,
  /** For the formats that are decoded in one piece. */
  wholeFileBytes: 2 ** 30,
} as const;

export function tooLarge(path: string, what: string, cure: string): PercikError {
  return new PercikError('LIMIT_EXCEEDED', `${path} has ${what}, which is past the limit. ${cure}`);
}

export function checkColumnCount(path: string, count: number): void {
  if (count <= LIMITS.columns) return;
  throw tooLarge(
    path,
    `more than ${LIMITS.columns.toLocaleString('en')} columns`,
    'Check its separator and line ends, or save it in the LIBSVM format.',
  );
}

export function checkWholeFile({ path, size }: { path: string; size: number }): void {
  if (size > LIMITS.wholeFileBytes)
    throw tooLarge(path, 'too much in it to decode in one piece', 'Save it as CSV or Parquet.');
}

export function corrupt(path: string, format: string, cause: unknown): PercikError {
  const detail = (cause instanceof Error ? cause.message : String(cause)).replace(/\.$/, '');
  return new PercikError(
    'MALFORMED_FILE',
    `${path} is a damaged or incomplete ${format} file (${detail}). Download or save it again.`,
  );
}
