import { PercikError } from '../../common/errors.ts';

/** `docs/files.md` states these. */
export const LIMITS = {
  columns: 20_480,
  recordBytes: 64 * 2 ** 20,
  /** In one split, counting the nulls that pad short rows. */
  cells: 2 ** 26,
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
