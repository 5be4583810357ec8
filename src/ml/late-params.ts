// Kinds of parameter that only the stages in late-stages.ts have.
import type { Param } from './params.ts';

export function positive<T extends number | undefined>(
  fallback: T,
  doc: string,
  most?: number,
): Param<number | T> {
  return {
    doc,
    fallback,
    wanted: `a number above 0${most === undefined ? '' : `, up to ${most}`}`,
    range: { type: 'number', least: 0, most },
    accepts: (value) =>
      typeof value === 'number' && value > 0 && value <= (most ?? Number.MAX_VALUE),
  };
}

/** `wanted` says, in the plural, what passes `test`. */
export function numbers(
  doc: string,
  wanted: string,
  test: (value: number) => boolean,
): Param<readonly number[] | undefined> {
  const accepts = (given: unknown): boolean =>
    Array.isArray(given) && given.every((value) => Number.isFinite(value) && test(value));
  return { doc, fallback: undefined, wanted: `an array of ${wanted}`, accepts };
}
