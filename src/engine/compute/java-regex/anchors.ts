// What Java's anchors mean, as the source of a RegExp that has no `m` flag.
import { sourceOf } from './char-set.ts';
import { UNICODE_WORD } from './named-sets.ts';
import type { Anchor } from './tree.ts';

const anchor = (source: string): Anchor => ({ kind: 'anchor', source });

/** No line starts or ends between CR and LF. */
const LINE_END = String.raw`(?<!\r)\n|[\r\x85\u2028\u2029]`;
const AFTER_LINE_END = String.raw`(?<=[\n\x85\u2028\u2029])|(?<=\r)(?!\n)`;

export const TEXT_START = anchor('^');
export const TEXT_END = anchor('$');

export function lineStart(isUnix: boolean): Anchor {
  return anchor(`(?:^|${isUnix ? '(?<=\\n)' : AFTER_LINE_END})(?!$)`);
}

export function lineEnd(isUnix: boolean): Anchor {
  return anchor(`(?=$|${isUnix ? '\\n' : LINE_END})`);
}

export function lastLineEnd(isUnix: boolean): Anchor {
  return anchor(`(?=(?:${isUnix ? '\\n' : `\\r\\n|${LINE_END}`})?$)`);
}

/** As in Java 17, a letter of any script is part of a word, and so is an accent that follows one. */
export function wordBoundary(isNegated: boolean, isUnicode: boolean): Anchor {
  const letter = isUnicode ? sourceOf(UNICODE_WORD) : String.raw`[\p{L}\p{Nd}_]`;
  const word = String.raw`(?:${letter}|\p{Mn}(?<=[\p{L}\p{Nd}]\p{Mn}+))`;
  const source = isNegated
    ? `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`
    : `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  return { kind: 'anchor', source, inAscii: isNegated ? '\\B' : '\\b' };
}
