import { distance } from 'fastest-levenshtein';
import { invalidArgument } from '../../common/arguments.ts';
import type { BytesColumn } from '../columns/column.ts';
import { fitsParts } from '../compute/text-search.ts';
import type { TextTest } from '../compute/text-search.ts';
import { castTo, unify } from '../expressions/coerce.ts';
import { byRow, byRowWith, oncePerValue } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import { mergedParts, partsOfFirst } from '../expressions/nulls.ts';
import { isArray } from '../types/data-type.ts';
import { encodeText } from '../types/values/utf8.ts';
import type { Value } from '../types/values/value.ts';
import { byTextOrBytes, leadingTexts, textsOrBytes } from './byte-texts.ts';
import { characters, cut, indicesOf, positionAt, substringOf } from './characters.ts';
import { define, exposeAs, family } from './define.ts';
import type { ColumnFunction } from './define.ts';
import {
  changingCase,
  concatenate,
  countingCharacters,
  cutting,
  joinTexts,
  locating,
  onBytes,
  replacing,
  testingBytes,
  trimming,
} from './text-bytes.ts';

const ONE_STRING = ['col string'] as const;

export const length = define({
  name: 'length',
  aliases: ['char_length', 'character_length', 'len'],
  doc: 'The number of characters, or of bytes.',
  params: ['col any'],
  coerce: textsOrBytes,
  returns: 'integer',
  evaluate: onBytes(
    countingCharacters,
    byRow(
      (value: string | Uint8Array) =>
        (typeof value === 'string' ? characters(value) : value).length,
    ),
  ),
});

export const lower = define({
  name: 'lower',
  aliases: ['lcase'],
  doc: 'The text in lower case.',
  params: ONE_STRING,
  evaluate: onBytes(
    () => changingCase('lower'),
    byRow((text: string) => text.toLowerCase()),
  ),
});

export const upper = define({
  name: 'upper',
  aliases: ['ucase'],
  doc: 'The text in upper case.',
  params: ONE_STRING,
  evaluate: onBytes(
    () => changingCase('upper'),
    byRow((text: string) => text.toUpperCase()),
  ),
});

/** A letter such as ß has two capitals, of which a title takes only the first. */
function titleCase(letter: string): string {
  const [first, ...rest] = letter.toUpperCase();
  return first + rest.join('').toLowerCase();
}

export const initcap = define({
  name: 'initcap',
  doc: 'Each word with a capital first letter, and the rest in lower case.',
  params: ONE_STRING,
  evaluate: byRow((text: string) => text.toLowerCase().replace(/(?<=^| )[^ ]/gu, titleCase)),
});

const TRIM = ['col string', 'trim? =string'] as const;

function trimmer(
  name: string,
  where: string,
  left: boolean,
  right: boolean,
): ColumnFunction<typeof TRIM> {
  return define({
    name,
    doc: `The text without spaces, or the given characters, at ${where}. In SQL the characters come first.`,
    params: TRIM,
    format: ([text, chars]) => {
      const side = left && right ? 'BOTH' : left ? 'LEADING' : 'TRAILING';
      return chars === undefined ? `${name}(${text})` : `TRIM(${side} ${chars} FROM ${text})`;
    },
    evaluate: onBytes(
      (chars: string = ' ') => trimming(chars, left, right),
      byRow((text: string, chars: string = ' ') => {
        const letters = characters(text);
        let [start, end] = [0, letters.length];
        while (left && start < end && chars.includes(letters[start])) start++;
        while (right && start < end && chars.includes(letters[end - 1])) end--;
        return cut(text, start, end);
      }),
    ),
  });
}

export const trim = trimmer('trim', 'either end', true, true);
export const ltrim = trimmer('ltrim', 'its start', true, false);
export const rtrim = trimmer('rtrim', 'its end', false, true);

const SUBSTRING = ['str any', 'pos integer plain', 'len? integer=2147483647 plain'] as const;

export const substring = define({
  name: 'substring',
  aliases: ['substr'],
  doc: '`len` characters from position `pos`, counted from 1, or from the end if negative.',
  params: SUBSTRING,
  coerce: leadingTexts(1),
  evaluate: onBytes(cutting, byTextOrBytes(substringOf)),
});

export const substr = exposeAs('substr', SUBSTRING);

export const left = define({
  name: 'left',
  doc: 'The first `len` characters.',
  params: ['str any', 'len integer'],
  coerce: leadingTexts(1),
  evaluate: onBytes(
    (count: number) => cutting(1, count),
    byTextOrBytes((text: string, count: number) => cut(text, 0, Math.max(count, 0))),
  ),
});

export const right = define({
  name: 'right',
  doc: 'The last `len` characters.',
  params: ['str string', 'len integer'],
  evaluate: onBytes(
    (count: number) => cutting(-count, count),
    byRow((text: string, count: number) => (count > 0 ? cut(text, -count) : '')),
  ),
});

export const substring_index = define({
  name: 'substring_index',
  doc: 'The text before the `count`th delimiter, or after it from the end if negative.',
  params: ['str string', 'delim =string plain', 'count integer plain'],
  evaluate: byRow((text: string, delimiter: string, count: number) => {
    if (delimiter === '' || count === 0) return '';
    const place = indicesOf(text, delimiter).at(count > 0 ? count - 1 : count);
    if (place === undefined) return text;
    return count > 0 ? text.slice(0, place) : text.slice(place + delimiter.length);
  }),
});

const joinLists = byRow((...lists: Value[][]) => lists.flat());
const joinBytes = byTextOrBytes((...parts: string[]) => parts.join(''));

export const concat = define({
  name: 'concat',
  doc: 'Texts, bytes or arrays joined end to end; null if any is null.',
  params: ['...cols? any'],
  rewrite: (args) => (args.length === 0 ? literal('', 'string') : undefined),
  coerce: (args) => {
    if (args.some(({ type }) => isArray(type))) return unify(args);
    if (args.every(({ type }) => type === 'binary')) return args;
    return args.map((arg) => castTo(arg, 'string'));
  },
  parts: mergedParts,
  evaluate: (call, frame) => {
    if (call.type === 'string') return concatenate(call, frame);
    return (call.type === 'binary' ? joinBytes : joinLists)(call, frame);
  },
});

const joinItems = byRowWith(
  () =>
    (separator: string | null, ...parts: Value[]) =>
      separator === null
        ? null
        : parts
            .flat()
            .filter((part) => part !== null)
            .join(separator),
  { takesNulls: true },
);

export const concat_ws = define({
  name: 'concat_ws',
  doc: 'Texts and the items of arrays joined by a separator, skipping nulls.',
  params: ['sep =string plain', '...cols? any'],
  coerce: (args) => args.map((arg) => castTo(arg, isArray(arg.type) ? 'array<string>' : 'string')),
  nullable: ([separator]) => separator.nullable,
  evaluate(call, frame) {
    const [separator, ...parts] = call.args;
    const between = separator.kind === 'literal' ? separator.value : null;
    if (typeof between !== 'string' || parts.some(({ type }) => type !== 'string'))
      return joinItems(call, frame);
    return oncePerValue(frame.evaluateAll(parts), frame.length, (texts, length) =>
      joinTexts(between, texts as BytesColumn[], length),
    );
  },
});

const PAD = ['col any', 'len integer plain', 'pad? =any plain'] as const;

function padder(name: string, side: 'start' | 'end'): ColumnFunction<typeof PAD> {
  return define({
    name,
    doc: `The text padded at its ${side}, or cut, to \`len\` characters.`,
    params: PAD,
    coerce: ([value, size, given]) => {
      const usual =
        value.type === 'binary' ? literal(new Uint8Array(1), 'binary') : literal(' ', 'string');
      const [text, pad] = textsOrBytes([value, given ?? usual]);
      return [text, size, pad];
    },
    format: ([text, size, pad = ' ']) => `${name}(${text}, ${size}, ${pad})`,
    evaluate: byTextOrBytes((text: string, size: number, pad: string) => {
      const missing = size - characters(text).length;
      if (missing <= 0 || pad === '') return cut(text, 0, Math.max(size, 0));
      const padding = cut(pad.repeat(Math.ceil(missing / characters(pad).length)), 0, missing);
      return side === 'start' ? padding + text : text + padding;
    }),
  });
}

export const lpad = padder('lpad', 'start');
export const rpad = padder('rpad', 'end');

export const repeat = define({
  name: 'repeat',
  doc: 'The text `n` times over.',
  params: ['col string', 'n integer plain'],
  evaluate: byRow((text: string, times: number) => text.repeat(Math.max(times, 0))),
});

export const reverse = define({
  name: 'reverse',
  doc: 'A text or an array backwards.',
  params: ['col any'],
  coerce: (args) => (isArray(args[0].type) ? args : textsOrBytes(args)),
  parts: partsOfFirst,
  evaluate: byTextOrBytes((value: string | Value[]) =>
    typeof value === 'string' ? [...value].reverse().join('') : value.toReversed(),
  ),
});

export const replace = define({
  name: 'replace',
  doc: 'The text with every `search` replaced, or removed.',
  params: ['src string', 'search string', 'replace? string'],
  format: ([text, search, replacement = '']) => `replace(${text}, ${search}, ${replacement})`,
  evaluate: onBytes(
    replacing,
    byRow((text: string, search: string, replacement: string = '') =>
      search ? text.split(search).join(replacement) : text,
    ),
  ),
});

export const translate = define({
  name: 'translate',
  doc: 'Each character of `matching` replaced by the one at its position in `replace`, or removed.',
  params: ['srcCol string', 'matching =string plain', 'replace =string plain'],
  evaluate: byRow((text: string, from: string, to: string) => {
    const [sources, targets] = [[...from], [...to]];
    const swap = (letter: string): string =>
      sources.includes(letter) ? (targets[sources.indexOf(letter)] ?? '') : letter;
    return [...text].map(swap).join('');
  }),
});

function positionOf(text: string, part: string, from: number): number {
  if (from < 1) return 0;
  const found = text.indexOf(part, cut(text, 0, from - 1).length);
  return part === '' ? 1 : positionAt(text, found);
}

function occurrenceOf(text: string, part: string, start = 1, occurrence = 1): number {
  if (occurrence < 1) throw invalidArgument(`instr has no occurrence ${occurrence}. Count from 1.`);
  if (part === '' || start === 0) return Number(part === '');
  const goesBack = start < 0;
  const from = cut(text, 0, goesBack ? start : start - 1).length;
  if (goesBack && -start > characters(text).length) return 0;
  const indices = indicesOf(text, part).filter((at) => (goesBack ? at <= from : at >= from));
  return positionAt(text, indices.at(goesBack ? -occurrence : occurrence - 1) ?? -1);
}

export const instr = define({
  name: 'instr',
  doc: 'The position of `substr` in the text, from 1; 0 if it is not there. The search may begin at `start`, or go back from there if that is negative, and may ask for a later occurrence.',
  params: [
    'str string',
    'substr =string plain',
    'start? integer plain',
    'occurrence? integer plain',
  ],
  returns: 'integer',
  format: (args) => `instr(${(args.length === 3 ? [...args, 1] : args).join(', ')})`,
  evaluate: onBytes(
    (part: string, start?: number) => (start === undefined ? locating(part) : undefined),
    byRow(occurrenceOf),
  ),
});

export const locate = define({
  name: 'locate',
  aliases: ['position'],
  doc: 'The position of `substr` in the text at or after `pos`, from 1; 0 if it is not there.',
  params: ['substr =string plain', 'str string', 'pos? integer=1 plain'],
  returns: 'integer',
  evaluate: byRowWith(
    () => (part: string | null, text: string | null, from: number | null) => {
      if (from === null) return 0;
      return part === null || text === null ? null : positionOf(text, part, from);
    },
    { takesNulls: true },
  ),
});

function fitting(...parts: string[]): TextTest {
  return fitsParts(parts.map(encodeText));
}

const TEXT_TEST = {
  coerce: textsOrBytes,
  returns: 'boolean',
} as const;

export const contains = define({
  ...TEXT_TEST,
  name: 'contains',
  doc: 'Whether the first text holds the second.',
  params: ['left any', 'right any'],
  ...testingBytes(
    (part) => fitting('', part, ''),
    byTextOrBytes((text: string, part: string) => text.includes(part)),
  ),
});

export const startswith = define({
  ...TEXT_TEST,
  name: 'startswith',
  doc: 'Whether the text starts with the prefix.',
  params: ['str any', 'prefix any'],
  ...testingBytes(
    (part) => fitting(part, ''),
    byTextOrBytes((text: string, part: string) => text.startsWith(part)),
  ),
});

export const endswith = define({
  ...TEXT_TEST,
  name: 'endswith',
  doc: 'Whether the text ends with the suffix.',
  params: ['str any', 'suffix any'],
  ...testingBytes(
    (part) => fitting('', part),
    byTextOrBytes((text: string, part: string) => text.endsWith(part)),
  ),
});

export const ascii = define({
  name: 'ascii',
  doc: 'The code point of the first character; 0 for empty text.',
  params: ONE_STRING,
  returns: 'integer',
  evaluate: byRow((text: string) => text.codePointAt(0) ?? 0),
});

/** The library counts UTF-16 units, so each character that needs two is given a single one. */
function editDistance(a: string, b: string): number {
  if (typeof characters(a + b) === 'string') return distance(a, b);
  const alphabet = [...new Set(a + b)];
  const recoded = (text: string): string =>
    Array.from(text, (letter) => String.fromCharCode(alphabet.indexOf(letter))).join('');
  return distance(recoded(a), recoded(b));
}

export const levenshtein = define({
  name: 'levenshtein',
  doc: 'The number of edits between two texts; -1 if that is above `threshold`.',
  params: ['left string', 'right string', 'threshold? integer plain'],
  returns: 'integer',
  evaluate: byRow((a: string, b: string, threshold: number = Infinity) => {
    const edits = editDistance(a, b);
    return edits > threshold ? -1 : edits;
  }),
});

export const STRING_FUNCTIONS = family(
  length,
  lower,
  upper,
  initcap,
  trim,
  ltrim,
  rtrim,
  substring,
  left,
  right,
  substring_index,
  concat,
  concat_ws,
  lpad,
  rpad,
  repeat,
  reverse,
  replace,
  translate,
  instr,
  locate,
  contains,
  startswith,
  endswith,
  ascii,
  levenshtein,
);
