import { invalidArgument } from '../../common/arguments.ts';
import { ArgumentError } from '../expressions/coerce.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { JavaRegex } from '../compute/java-regex/index.ts';
import { fitsParts } from '../compute/text-search.ts';
import type { TextTest } from '../compute/text-search.ts';
import { NEVER_NULL } from '../expressions/nulls.ts';
import { encodeText } from '../types/values/utf8.ts';
import type { Value } from '../types/values/value.ts';
import { cut } from './characters.ts';
import { constantOf, define, family, memoized } from './define.ts';
import { onBytes, splitting, testingBytes } from './text-bytes.ts';

export function javaRegex(pattern: string): JavaRegex {
  return new JavaRegex(pattern);
}

type Matching = Required<Pick<Definition, 'coerce' | 'evaluate'>>;

/** For a function of text and then a pattern. A constant pattern is checked at once. */
export function matching<Pattern>(
  compile: (pattern: string) => Pattern,
  compute: (text: string, pattern: Pattern, third: never, fourth: never) => Value,
): Matching {
  return {
    coerce: (args) => {
      if (args[1].kind === 'literal' && args[1].value !== null) compile(args[1].value as string);
      return args;
    },
    evaluate: byRowWith(() => {
      const compiled = memoized(compile);
      return (text: string, pattern: string, third: never, fourth: never) =>
        compute(text, compiled(pattern), third, fourth);
    }),
  };
}

const BACKSLASH = '\\';

/** The parts between `%` are found one after another, which cannot backtrack without end. */
function likeMatcher(pattern: string, escape: string): (text: string) => boolean {
  const parts = [''];
  const letters = pattern[Symbol.iterator]();
  for (const letter of letters) {
    const isEscaped = letter === escape;
    const meant = isEscaped ? (letters.next().value ?? '') : letter;
    if (isEscaped && !['%', '_', escape].includes(meant)) {
      const shown = escape === BACKSLASH ? 'backslash' : `"${escape}"`;
      throw invalidArgument(
        `In the pattern "${pattern}", a ${shown} can come only before %, _ or another ${shown}. Double it to match a ${shown}.`,
      );
    }
    const exact = `\\u{${meant.codePointAt(0)?.toString(16)}}`;
    if (letter === '%' && !isEscaped) parts.push('');
    else parts[parts.length - 1] += letter === '_' && !isEscaped ? '.' : exact;
  }
  const searches = parts.map(
    (part, i) => new RegExp(i === parts.length - 1 ? `${part}$` : part, i === 0 ? 'suy' : 'sug'),
  );
  return (text) => {
    let at = 0;
    return searches.every((search) => {
      search.lastIndex = at;
      const isFound = search.test(text);
      at = search.lastIndex;
      return isFound;
    });
  };
}

/** For the patterns that have nothing special but `%`. */
function plainLike(pattern: string, escape = BACKSLASH): TextTest | undefined {
  if (pattern.includes('_') || pattern.includes(escape)) return undefined;
  return fitsParts(pattern.split('%').map(encodeText));
}

function escapeOf([, , given]: readonly Expr[]): string {
  const escape = given ? constantOf<string | null>(given, 'escapeChar') : BACKSLASH;
  if (escape?.length === 1) return escape;
  throw new ArgumentError("its escape must be one character. Write one such as '#'.");
}

/** `fold` is applied to both the text and the pattern. */
function liking(fold: (text: string) => string): Matching {
  const escapedBy = (escape: string): Matching =>
    matching(
      (pattern) => likeMatcher(fold(pattern), escape),
      (text, matches) => matches(fold(text)),
    );
  return {
    coerce: (args, name) => escapedBy(escapeOf(args)).coerce(args, name),
    evaluate: (call, frame) => escapedBy(escapeOf(call.args)).evaluate(call, frame),
  };
}

const LIKE = liking((text) => text);
const ILIKE = liking((text) => text.toLowerCase());

const LIKE_PARAMS = ['str string', 'pattern string', 'escapeChar? string'] as const;

export const like = define({
  name: 'like',
  doc: 'Whether the text fits a pattern in which `%` is any run and `_` any one character, unless a backslash or `escapeChar` comes before it.',
  params: LIKE_PARAMS,
  coerce: LIKE.coerce,
  returns: 'boolean',
  format: ([text, pattern, escape = BACKSLASH]) =>
    `${text} LIKE ${pattern}${escape === BACKSLASH ? '' : ` ESCAPE '${escape}'`}`,
  ...testingBytes(plainLike, LIKE.evaluate),
});

export const ilike = define({
  name: 'ilike',
  doc: 'Like `like`, in any case.',
  params: LIKE_PARAMS,
  coerce: ILIKE.coerce,
  returns: 'boolean',
  format: ([text, pattern]) => `ilike(${text}, ${pattern})`,
  evaluate(call, frame) {
    const [text, pattern, ...escape] = call.args;
    if (pattern.kind !== 'literal' || typeof pattern.value !== 'string')
      return ILIKE.evaluate(call, frame);
    const lowered = literal(pattern.value.toLowerCase(), 'string');
    return frame.evaluate(makeCall('like', [makeCall('lower', [text]), lowered, ...escape]));
  },
});

const TEST = { params: ['str string', 'regexp string'], returns: 'boolean' } as const;

export const rlike = define({
  ...TEST,
  ...matching(javaRegex, (text, pattern) => pattern.test(text)),
  name: 'rlike',
  doc: 'Whether a regular expression matches anywhere in the text.',
  format: (args) => `RLIKE(${args.join(', ')})`,
});

export const regexp_extract = define({
  ...matching(javaRegex, (text, pattern, index) => pattern.extract(text, index, 1)[0] ?? ''),
  name: 'regexp_extract',
  doc: 'A group of the first match; empty if there is none.',
  params: ['str string', 'pattern =string plain', 'idx? integer=1 plain'],
});

export const regexp_extract_all = define({
  ...matching(javaRegex, (text, pattern, index) => pattern.extract(text, index)),
  name: 'regexp_extract_all',
  doc: 'A group of every match.',
  params: ['str string', 'regexp string', 'idx? integer=1'],
  returns: 'array<string>',
});

const REPLACING = matching(
  javaRegex,
  (text, pattern, replacement: string, position: number = 1) => {
    if (position === 1) return pattern.replace(text, replacement);
    const rest = cut(text, position - 1);
    return cut(text, 0, position - 1) + (rest && pattern.replace(rest, replacement));
  },
);

export const regexp_replace = define({
  name: 'regexp_replace',
  doc: 'The text with every match replaced, or every match from a position on; `$1` is the first group.',
  params: [
    'string string',
    'pattern =string plain',
    'replacement =string plain',
    'position? integer plain',
  ],
  coerce: (args, name) => {
    if (args[3] && (constantOf<number | null>(args[3], 'position') ?? 1) < 1)
      throw new ArgumentError('its position must be positive. Count from 1.');
    return REPLACING.coerce(args, name);
  },
  format: (args) => `regexp_replace(${[...args, 1].slice(0, 4).join(', ')})`,
  evaluate: REPLACING.evaluate,
});

/** Spark cuts at an empty pattern by itself, and so keeps surrogate pairs whole. */
function characters(text: string, most: number): string[] {
  const all = [...text];
  return all.length <= most ? all : [...all.slice(0, most - 1), all.slice(most - 1).join('')];
}

const SPLIT = matching(javaRegex, (text, pattern, limit: number) => {
  const most = limit > 0 ? limit : Infinity;
  return pattern.source === '' && text !== '' ? characters(text, most) : pattern.split(text, most);
});

/** A regular expression in which every character stands for itself, or is a sign after a backslash. */
const PLAIN_TEXT = /^(?:[^\\^$.|?*+()[\]{}]|\\[\\^$.|?*+()[\]{}])+$/;

export const split = define({
  coerce: SPLIT.coerce,
  evaluate: onBytes((pattern: string, limit: number) => {
    if (!PLAIN_TEXT.test(pattern)) return undefined;
    return splitting(pattern.replace(/\\(.)/g, '$1'), limit > 0 ? limit : Infinity);
  }, SPLIT.evaluate),
  name: 'split',
  doc: 'The parts between the matches of a regular expression; at most `limit` if that is positive.',
  params: ['str string', 'pattern =string plain', 'limit? integer=-1 plain'],
  returns: 'array<string>',
  parts: () => [NEVER_NULL],
});

export const PATTERN_FUNCTIONS = family(
  like,
  ilike,
  rlike,
  regexp_extract,
  regexp_extract_all,
  regexp_replace,
  split,
);
