// The sets that have a name in Java: `\d`, `\p{Alpha}`, `\p{IsLatin}` and the like.
import { ANY, chars, complement, intersection, properties, union } from './char-set.ts';
import type { CharSet } from './char-set.ts';

type Table = ReadonlyMap<string, CharSet>;

const table = (sets: Record<string, CharSet>): Table => new Map(Object.entries(sets));

const ASCII_SPACE = chars(' \t-\r');
const UNICODE_BLANK = union(properties('Zs'), chars('\t'));
const UNICODE_GRAPH = complement(properties('Z', 'Cc', 'Cs', 'Cn'));
const UNICODE_HEX = properties('Nd', 'Hex_Digit');
const ANY_CASE = properties('Lowercase', 'Uppercase', 'Lt');
export const UNICODE_WORD = properties('Alphabetic', 'M', 'Nd', 'Pc', 'Join_Control');
export const VERTICAL_SPACE = chars('\n-\r\x85\u2028\u2029');

const SHORTHANDS = table({
  d: chars('0-9'),
  s: ASCII_SPACE,
  w: chars('a-zA-Z0-9_'),
  h: chars(' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000'),
  v: VERTICAL_SPACE,
});

const UNICODE_SHORTHANDS = table({
  d: properties('Nd'),
  s: properties('White_Space'),
  w: UNICODE_WORD,
});

const PLAIN = table({
  ASCII: chars('\0-\x7f'),
  Alnum: chars('a-zA-Z0-9'),
  Alpha: chars('a-zA-Z'),
  Blank: chars(' \t'),
  Cntrl: chars('\0-\x1f\x7f'),
  Digit: chars('0-9'),
  Graph: chars('!-~'),
  Lower: chars('a-z'),
  Print: chars(' -~'),
  Punct: chars('!-/:-@[-`{-~'),
  Space: ASCII_SPACE,
  Upper: chars('A-Z'),
  XDigit: chars('0-9a-fA-F'),
  L1: chars('\0-\xff'),
  LD: properties('L', 'Nd'),
  all: ANY,
  javaAlphabetic: properties('Alphabetic'),
  javaDefined: properties('Assigned'),
  javaDigit: properties('Nd'),
  javaISOControl: properties('Cc'),
  javaIdeographic: properties('Ideographic'),
  javaLetter: properties('L'),
  javaLetterOrDigit: properties('L', 'Nd'),
  javaLowerCase: properties('Lowercase'),
  javaMirrored: properties('Bidi_Mirrored'),
  javaSpaceChar: properties('Z'),
  javaTitleCase: properties('Lt'),
  javaUpperCase: properties('Uppercase'),
  javaWhitespace: intersection(
    union(properties('Z'), chars('\t-\r\x1c-\x1f')),
    complement(chars('\xa0\u2007\u202f')),
  ),
});

const UNICODE_POSIX = table({
  ALNUM: properties('Alphabetic', 'Nd'),
  ALPHA: properties('Alphabetic'),
  BLANK: UNICODE_BLANK,
  CNTRL: properties('Cc'),
  DIGIT: properties('Nd'),
  GRAPH: UNICODE_GRAPH,
  LOWER: properties('Lowercase'),
  PRINT: complement(properties('Zl', 'Zp', 'Cc', 'Cs', 'Cn')),
  PUNCT: properties('P'),
  SPACE: properties('White_Space'),
  UPPER: properties('Uppercase'),
  XDIGIT: UNICODE_HEX,
});

const BINARY = table({
  ALPHABETIC: properties('Alphabetic'),
  ASSIGNED: properties('Assigned'),
  CONTROL: properties('Cc'),
  HEXDIGIT: UNICODE_HEX,
  HEX_DIGIT: UNICODE_HEX,
  IDEOGRAPHIC: properties('Ideographic'),
  JOINCONTROL: properties('Join_Control'),
  JOIN_CONTROL: properties('Join_Control'),
  LETTER: properties('L'),
  LOWERCASE: properties('Lowercase'),
  NONCHARACTERCODEPOINT: properties('Noncharacter_Code_Point'),
  NONCHARACTER_CODE_POINT: properties('Noncharacter_Code_Point'),
  PUNCTUATION: properties('P'),
  TITLECASE: properties('Lt'),
  UPPERCASE: properties('Uppercase'),
  WHITESPACE: properties('White_Space'),
  WHITE_SPACE: properties('White_Space'),
  WORD: UNICODE_WORD,
});

/** JavaScript knows no blocks. These are the ones that cleaning text calls for. */
const BLOCKS = table({
  BASICLATIN: chars('\0-\x7f'),
  LATIN1SUPPLEMENT: chars('\x80-\xff'),
  COMBININGDIACRITICALMARKS: chars('\u0300-\u036f'),
  GREEK: chars('\u0370-\u03ff'),
  CYRILLIC: chars('\u0400-\u04ff'),
  ARABIC: chars('\u0600-\u06ff'),
  GENERALPUNCTUATION: chars('\u2000-\u206f'),
  CJKUNIFIEDIDEOGRAPHS: chars('\u4e00-\u9fff'),
});

/** `\d`, `\D` and the like, by their letter. */
export function shorthand(letter: string, isUnicode: boolean): CharSet | undefined {
  const name = letter.toLowerCase();
  const set = (isUnicode ? UNICODE_SHORTHANDS.get(name) : undefined) ?? SHORTHANDS.get(name);
  return set && letter !== name ? complement(set) : set;
}

function ifKnown(property: string): CharSet | undefined {
  try {
    new RegExp(`\\p{${property}}`, 'u');
    return properties(property);
  } catch {
    return undefined;
  }
}

function script(name: string): CharSet | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const titled = name.toLowerCase().replace(/(^|_)./g, (start) => start.toUpperCase());
  return ifKnown(`Script=${titled}`);
}

function block(name: string): CharSet | undefined {
  return BLOCKS.get(name.toUpperCase().replace(/[-_ ]/g, ''));
}

function plain(name: string, ignoresCase: boolean): CharSet | undefined {
  if (ignoresCase && /^L[ult]$/.test(name)) return properties('LC');
  if (ignoresCase && /^(Lower|Upper)$/.test(name)) return PLAIN.get('Alpha');
  if (ignoresCase && /^java(Lower|Upper|Title)Case$/.test(name)) return ANY_CASE;
  return PLAIN.get(name) ?? (/^[A-Z][a-zC]?$/.test(name) ? ifKnown(`gc=${name}`) : undefined);
}

function unicode(sets: Table, name: string, ignoresCase: boolean): CharSet | undefined {
  const set = sets.get(name.toUpperCase());
  return set && ignoresCase && /^(lower|upper|title)/i.test(name) ? ANY_CASE : set;
}

/** What stands between the braces of `\p{…}`. */
export function property(
  name: string,
  isUnicode: boolean,
  ignoresCase: boolean,
): CharSet | undefined {
  const [, key, value] = /^(?:(\w+)=)?(.*)$/s.exec(name) as string[];
  if (/^(sc|script)$/i.test(key)) return script(value);
  if (/^(blk|block)$/i.test(key)) return block(value);
  if (/^(gc|general_category)$/i.test(key)) return plain(value, ignoresCase);
  const rest = name.slice(2);
  if (name.startsWith('In')) return block(rest);
  if (name.startsWith('Is')) {
    return (
      unicode(BINARY, rest, ignoresCase) ??
      unicode(UNICODE_POSIX, rest, ignoresCase) ??
      plain(rest, ignoresCase) ??
      script(rest)
    );
  }
  const posix = isUnicode ? unicode(UNICODE_POSIX, name, ignoresCase) : undefined;
  return posix ?? plain(name, ignoresCase);
}
