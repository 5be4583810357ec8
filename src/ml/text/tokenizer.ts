import { columnOf } from '../../engine/columns/build.ts';
import type { BytesColumn } from '../../engine/columns/column.ts';
import { valuesOf } from '../../engine/columns/read.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { JavaRegex } from '../../engine/compute/java-regex/index.ts';
import { derived } from '../one-column.ts';
import { flag, ONE_COLUMN, whole } from '../params.ts';
import type { Param, Values } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { filterWords, mapWords, splitAtSpaces } from './word-lists.ts';

const lower = (word: string): string => word.toLowerCase();

export const tokenize = defineKernel<null, BytesColumn>('tokenize', ([texts]) =>
  mapWords(splitAtSpaces(texts, { keepsEmpty: true }), lower),
);

/** Puts text in lower case and cuts it at each space. Two spaces in a row make an empty word. */
export class Tokenizer extends DeclaredTransformer<typeof Tokenizer.specs> {
  static readonly specs = ONE_COLUMN;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'Tokenizer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    return derived(this, dataset, 'text', (texts) =>
      tokenize([texts], { type: 'array<string>', data: null }),
    );
  }
}

const SPACES = String.raw`\s+`;

const pattern: Param<string> = {
  doc: "A regular expression, in Java's dialect.",
  fallback: SPACES,
  wanted: 'a regular expression as a string',
  accepts: (value) => typeof value === 'string',
};

const PARAMS = {
  ...ONE_COLUMN,
  pattern,
  gaps: flag(true, 'Whether the pattern matches what lies between words, or the words themselves.'),
  minTokenLength: whole(1, 'Shorter words are dropped.'),
  toLowercase: flag(true, 'Whether to put the text in lower case first.'),
};

/** As Java splits by default: empty pieces at the end are dropped. */
function piecesBetween(text: string, regex: JavaRegex): string[] {
  const pieces = regex.split(text);
  if (pieces.length > 1) while (pieces.at(-1) === '') pieces.pop();
  return pieces;
}

export const tokenizeByPattern = defineKernel<Values<typeof PARAMS>, BytesColumn>(
  'tokenize by pattern',
  ([texts], { pattern, gaps, minTokenLength, toLowercase }) => {
    const isLongEnough = (word: string): boolean => word.length >= minTokenLength;
    if (pattern === SPACES && gaps && minTokenLength > 0) {
      const words = toLowercase ? mapWords(splitAtSpaces(texts), lower) : splitAtSpaces(texts);
      return minTokenLength > 1 ? filterWords(words, isLongEnough) : words;
    }
    const regex = new JavaRegex(pattern);
    const wordsOf = (text: string): string[] =>
      (gaps ? piecesBetween(text, regex) : regex.extract(text, 0)).filter(isLongEnough);
    const rows = valuesOf(texts) as (string | null)[];
    return columnOf(
      'array<string>',
      rows.map((text) => (text === null ? null : wordsOf(toLowercase ? lower(text) : text))),
    );
  },
);

export class RegexTokenizer extends DeclaredTransformer<typeof RegexTokenizer.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'RegexTokenizer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { params: data } = this;
    // A bad pattern is refused now, and not once rows are read.
    new JavaRegex(data.pattern);
    return derived(this, dataset, 'text', (texts) =>
      tokenizeByPattern([texts], { type: 'array<string>', data }),
    );
  }
}
