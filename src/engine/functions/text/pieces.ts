import { invalidArgument } from '../../../common/arguments.ts';
import { numberColumn } from '../../columns/column.ts';
import type { BytesColumn } from '../../columns/column.ts';
import { unfilled } from '../../columns/scratch.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { byColumn, byRow, byRowWith } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { Value } from '../../types/values/value.ts';
import { ANSI_CURE } from '../ansi.ts';
import { byTextOrBytes, leadingTexts, textsOrBytes } from '../byte-texts.ts';
import { characters, substringOf } from '../characters.ts';
import { constantOf, define, exposeAs, family } from '../define.ts';

export const octet_length = define({
  name: 'octet_length',
  doc: 'The number of bytes. Text is counted as UTF-8.',
  params: ['col any'],
  coerce: textsOrBytes,
  returns: 'integer',
  evaluate: byColumn<BytesColumn>(([{ codes, dictionary, validity }]) => {
    const { offsets } = dictionary;
    const sizes = unfilled(Int32Array, codes.length);
    for (let row = 0; row < sizes.length; row++)
      sizes[row] = offsets[codes[row] + 1] - offsets[codes[row]];
    return numberColumn('integer', sizes, validity);
  }),
});

export const bit_length = define({
  name: 'bit_length',
  doc: 'Eight times `octet_length`.',
  params: ['col any'],
  rewrite: (args) => makeCall('*', [makeCall('octet_length', args), literal(8, 'integer')]),
});

export const btrim = define({
  name: 'btrim',
  doc: 'Like `trim`, with the text first in SQL too.',
  params: ['str string', 'trim? string'],
  rewrite: (args) => makeCall('trim', args),
});

export const char = define({
  name: 'char',
  aliases: ['chr'],
  doc: 'The Latin-1 character for the last byte of a number; empty if the number is negative.',
  params: ['col long'],
  returns: 'string',
  evaluate: byRow((code: bigint) => (code < 0n ? '' : String.fromCharCode(Number(code % 256n)))),
});

export const chr = exposeAs('chr', ['n long']);

export const space = define({
  name: 'space',
  doc: 'A text of `n` spaces.',
  params: ['n integer'],
  rewrite: ([count]) => makeCall('repeat', [literal(' ', 'string'), count]),
});

export const quote = define({
  name: 'quote',
  doc: 'The text in single quotes, with a backslash before each single quote within it.',
  params: ['col string'],
  nullable: true,
  evaluate: byRow((text: string) => `'${text.replaceAll("'", "\\'")}'`),
});

export const elt = define({
  name: 'elt',
  doc: 'The `n`th of the texts, counted from 1. If there is none it gives null, or in ANSI mode an error.',
  params: ['n integer', '...inputs any'],
  coerce: ([position, ...texts]) => [position, ...textsOrBytes(texts)],
  returns: (args) => args[1].type,
  nullable: true,
  evaluate: byRowWith(
    (_, { ansi }) =>
      (position: number | null, ...texts: Value[]) => {
        if (position === null) return null;
        if (!ansi || position - 1 in texts) return texts[position - 1] ?? null;
        throw invalidArgument(
          `elt has no text at position ${position}. Give one from 1 to ${texts.length}, ${ANSI_CURE}.`,
        );
      },
    { takesNulls: true },
  ),
});

export const find_in_set = define({
  name: 'find_in_set',
  doc: 'The position of the text in a list that commas part, from 1; 0 if it is not there.',
  params: ['str string', 'str_array string'],
  returns: 'integer',
  evaluate: byRow((text: string, list: string) => list.split(',').indexOf(text) + 1),
});

export const split_part = define({
  name: 'split_part',
  doc: 'One of the parts between delimiters, counted from 1, or from the end if negative; empty if there is none.',
  params: ['src string', 'delimiter string', 'partNum integer'],
  nullable: true,
  evaluate: byRow((text: string, delimiter: string, position: number) => {
    if (position === 0)
      throw invalidArgument('split_part has no part 0. Count from 1, or from -1 at the end.');
    const parts = delimiter === '' ? [text] : text.split(delimiter);
    return parts.at(position > 0 ? position - 1 : position) ?? '';
  }),
});

export const overlay = define({
  name: 'overlay',
  doc: 'The text with `replace` put in at `pos`, in place of `len` characters, or of as many as it has itself.',
  params: ['src any', 'replace any', 'pos integer', 'len? integer=-1'],
  coerce: leadingTexts(2),
  evaluate: byTextOrBytes((text: string, patch: string, position: number, count: number) => {
    const covered = count < 0 ? characters(patch).length : count;
    return (
      substringOf(text, 1, position - 1) + patch + substringOf(text, position + covered, Infinity)
    );
  }),
});

const MASKS = ['X', 'x', 'n', null];
const MASKED = /(\p{Lu})|(\p{Ll})|(\p{Nd})|(.)/gsu;

function maskOf(arg: Expr): Expr {
  const mask = constantOf<string | null>(arg, 'mask');
  if (mask === null || characters(mask).length === 1) return arg;
  throw new ArgumentError(`its mask "${mask}" must be one character. Give null to keep them.`);
}

export const mask = define({
  name: 'mask',
  doc: 'The text with `X` for each capital, `x` for each small letter and `n` for each digit, or with the given characters. Null keeps a kind as it is.',
  params: [
    'col string',
    'upperChar? string',
    'lowerChar? string',
    'digitChar? string',
    'otherChar? string',
  ],
  coerce: ([text, ...given]) => [
    text,
    ...MASKS.map((usual, i) => maskOf(given[i] ?? literal(usual, 'string'))),
  ],
  nullable: true,
  format: ([text, ...given]) =>
    `mask(${text}, ${MASKS.map((usual, i) => given[i] ?? usual ?? 'NULL').join(', ')})`,
  evaluate: byRowWith(
    () =>
      (text: string | null, ...masks: (string | null)[]) =>
        text?.replace(MASKED, (found, ...kinds) => masks[kinds.indexOf(found)] ?? found) ?? null,
    { takesNulls: true },
  ),
});

export const PIECE_FUNCTIONS = family(
  octet_length,
  bit_length,
  btrim,
  char,
  space,
  quote,
  elt,
  find_in_set,
  split_part,
  overlay,
  mask,
);
