import { range, union } from './char-set.ts';
import type { CharSet } from './char-set.ts';

/** Which letters match in either case: `(?i)` alone means those of ASCII. */
export type Folding = 'none' | 'ascii' | 'unicode';

const LAST_CASED = 0x1e943;
const ASCII = [...Array(128).keys()];
let cased: number[] | undefined;

/** Java maps one character to one, so `ß` stays as it is. */
function upper(code: number): number {
  const [first, second] = String.fromCodePoint(code).toUpperCase();
  return second ? code : (first.codePointAt(0) as number);
}

function lower(code: number): number {
  return String.fromCodePoint(code).toLowerCase().codePointAt(0) as number;
}

export function folded(code: number, folding: Folding): number {
  if (folding === 'none' || (folding === 'ascii' && code > 127)) return code;
  return lower(upper(code));
}

export function isCased(code: number): boolean {
  return folded(code, 'unicode') !== upper(code);
}

function withLetters(set: CharSet, folding: Folding, belongs: (code: number) => boolean): CharSet {
  if (folding === 'none') return set;
  const letters =
    folding === 'ascii'
      ? ASCII
      : (cased ??= [...Array(LAST_CASED + 1).keys()].filter(
          (code) => upper(code) !== code || lower(code) !== code,
        ));
  return union(set, ...letters.filter(belongs).map((code) => range(code)));
}

export function foldedChar(char: number, folding: Folding): CharSet {
  const wanted = folded(char, folding);
  if (wanted === upper(char)) return range(char);
  return withLetters(range(char), folding, (code) => folded(code, folding) === wanted);
}

export function foldedRange(first: number, last: number, folding: Folding): CharSet {
  const isInside = (code: number): boolean => code >= first && code <= last;
  return withLetters(
    range(first, last),
    folding,
    (code) => isInside(upper(code)) || isInside(folded(code, folding)),
  );
}
