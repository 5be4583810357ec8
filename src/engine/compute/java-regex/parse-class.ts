// Reads what stands for one character: a class in square brackets, or an escape.
import { complement, intersection, union } from './char-set.ts';
import type { CharSet } from './char-set.ts';
import { foldedChar, foldedRange } from './letter-case.ts';
import { property, shorthand } from './named-sets.ts';
import type { Reader } from './reader.ts';

const CONTROLS = new Map(Object.entries({ a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 }));
const VERTICAL_TAB = 11;

function takeProperty(reader: Reader): CharSet {
  const [, braced, letter] =
    reader.match(/\{([^}]+)\}|([^{])/y) ?? reader.fail('\\p needs a name in braces');
  const name = braced ?? letter;
  const set = property(name, reader.flags.has('U'), reader.flags.has('i'));
  if (set) return set;
  if (/^(In|blk=|block=|(Is)?java\w+Identifier|IsEmoji|IsExtended_)/.test(name))
    reader.lacks(`\\p{${name}}`);
  return reader.fail(`no class is named ${name}`);
}

function takeHex(reader: Reader): number {
  const [, short, long] =
    reader.match(/([\da-f]{2})|\{([\da-f]+)\}/iy) ??
    reader.fail('\\x needs two hexadecimal digits, or some in braces');
  const code = parseInt(short ?? long, 16);
  return code <= 0x10ffff ? code : reader.fail(`there is no character \\x{${long}}`);
}

function takeUtf16(reader: Reader): number {
  const [found] =
    reader.match(/[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|[\da-fA-F]{4}/y) ??
    reader.fail('\\u needs four hexadecimal digits');
  const units = found.split('\\u').map((digits) => parseInt(digits, 16));
  return String.fromCharCode(...units).codePointAt(0) as number;
}

/** What follows a backslash: a code point, or a set. */
export function takeEscape(reader: Reader): number | CharSet {
  const letter = reader.takeExact() || reader.fail('it ends with a backslash');
  if (!/[a-zA-Z\d]/.test(letter)) return letter.codePointAt(0) as number;
  switch (letter) {
    case 'p':
      return takeProperty(reader);
    case 'P':
      return complement(takeProperty(reader));
    case 'x':
      return takeHex(reader);
    case 'u':
      return takeUtf16(reader);
    case '0': {
      const [digits] =
        reader.match(/[0-3][0-7]{2}|[0-7]{1,2}/y) ?? reader.fail('\\0 needs octal digits');
      return parseInt(digits, 8);
    }
    case 'c':
      return (reader.take().codePointAt(0) ?? reader.fail('\\c needs a letter')) ^ 64;
    case 'N':
      return reader.lacks('\\N{…}');
    default:
      return (
        CONTROLS.get(letter) ??
        shorthand(letter, reader.flags.has('U')) ??
        reader.fail(`\\${letter} means nothing here`)
      );
  }
}

function takeMember(reader: Reader): number | CharSet {
  const char = reader.take() || reader.fail('a [ is never closed');
  return char === '\\' ? takeEscape(reader) : (char.codePointAt(0) as number);
}

function takeRange(reader: Reader): CharSet {
  // At either end of a range, \v is one character.
  const first = reader.match(/\\v(?=-)/y) ? VERTICAL_TAB : takeMember(reader);
  if (typeof first !== 'number') return first;
  if (reader.sees('-]') || reader.sees('-[') || !reader.accept('-'))
    return foldedChar(first, reader.folding);
  const last = reader.accept('\\v') ? VERTICAL_TAB : takeMember(reader);
  if (typeof last !== 'number' || last < first) reader.fail('a range in [ ] is out of order');
  return foldedRange(first, last, reader.folding);
}

/** What follows `[`. A `]` that comes first is a member. */
export function takeClass(reader: Reader): CharSet {
  const isNegated = reader.match(/\^/y) !== null;
  const operands: CharSet[] = [];
  do {
    if (reader.sees('&&') || (operands.length > 0 && (reader.sees(']') || reader.sees('&'))))
      reader.lacks('&& without a class on each side');
    const members: CharSet[] = [];
    do
      members.push(reader.accept('[') ? reader.nested(() => takeClass(reader)) : takeRange(reader));
    while (!reader.sees(']') && !reader.sees('&&'));
    operands.push(union(...members));
  } while (reader.accept('&&'));
  reader.take();
  const set = operands.reduce(intersection);
  return isNegated ? complement(set) : set;
}
