import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { castTo } from '../../expressions/coerce.ts';
import { byRow } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { hexOf } from '../../types/values/hex.ts';
import { decodeLatin1, decodeText, encodeLatin1, encodeText } from '../../types/values/utf8.ts';
import { textsOrBytes } from '../byte-texts.ts';
import { define, family } from '../define.ts';

/** Each gives null for what the character set cannot hold. */
interface Charset {
  encode(text: string): Uint8Array | null;
  decode(bytes: Uint8Array): string | null;
}

function singleBytes(foreign: RegExp): Charset {
  const held = (text: string): string | null => (foreign.test(text) ? null : text);
  return {
    encode: (text) => (held(text) === null ? null : encodeLatin1(text)),
    decode: (bytes) => held(decodeLatin1(bytes)),
  };
}

function decodeStrictly(label: string, bytes: Uint8Array, keepsMark = true): string | null {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: keepsMark }).decode(bytes);
  } catch {
    return null;
  }
}

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(view.buffer);
}

const BYTE_ORDER_MARK = '\ufeff';

function startsLittleEndian(bytes: Uint8Array): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xfe;
}

function encodeUtf32(text: string): Uint8Array {
  const letters = [...text];
  const view = new DataView(new ArrayBuffer(4 * letters.length));
  letters.forEach((letter, i) => view.setUint32(4 * i, letter.codePointAt(0) ?? 0));
  return new Uint8Array(view.buffer);
}

function decodeUtf32(bytes: Uint8Array): string | null {
  if (bytes.length % 4 !== 0) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const code = view.getUint32(at, startsLittleEndian(bytes));
    if (code > 0x10ffff) return null;
    text += String.fromCodePoint(code);
  }
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

const CHARSETS: Readonly<Record<string, Charset>> = {
  'US-ASCII': singleBytes(/[\x80-\uffff]/),
  'ISO-8859-1': singleBytes(/[\u0100-\uffff]/),
  'UTF-8': { encode: encodeText, decode: (bytes) => decodeStrictly('utf-8', bytes) },
  'UTF-16BE': {
    encode: (text) => encodeUtf16(text, false),
    decode: (bytes) => decodeStrictly('utf-16be', bytes),
  },
  'UTF-16LE': {
    encode: (text) => encodeUtf16(text, true),
    decode: (bytes) => decodeStrictly('utf-16le', bytes),
  },
  'UTF-16': {
    encode: (text) => encodeUtf16(text && BYTE_ORDER_MARK + text, false),
    decode: (bytes) =>
      decodeStrictly(startsLittleEndian(bytes) ? 'utf-16le' : 'utf-16be', bytes, false),
  },
  'UTF-32': { encode: encodeUtf32, decode: decodeUtf32 },
};

function charsetNamed(name: string): Charset {
  if (Object.hasOwn(CHARSETS, name.toUpperCase())) return CHARSETS[name.toUpperCase()];
  throw invalidArgument(
    `There is no character set "${name}". Choose from ${Object.keys(CHARSETS).join(', ')}.`,
  );
}

function malformed(bytes: Uint8Array, charset: string): never {
  throw new PercikError(
    'INVALID_CAST',
    `The bytes [${hexOf(bytes.subarray(0, 20), ' ')}] are not ${charset} text. Decode them with their own character set, or use make_valid_utf8.`,
  );
}

export const encode = define({
  name: 'encode',
  doc: 'The bytes of a text in US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.',
  params: ['col string', 'charset =string plain'],
  returns: 'binary',
  nullable: true,
  evaluate: byRow((text: string, charset: string) => {
    const bytes = charsetNamed(charset).encode(text);
    if (bytes) return bytes;
    throw new PercikError(
      'INVALID_CAST',
      `The text "${text.slice(0, 60)}" has a character that ${charset} lacks. Use UTF-8.`,
    );
  }),
});

/** `decode(value, search, result, …, default)`, in which null is found too. */
function lookUp([value, ...given]: Expr[]): Expr {
  // Spark's null for a missing default is a string, and so makes text of the results.
  const others = given.length % 2 ? given : [...given, literal(null, 'string')];
  const isSearch = (i: number): boolean => i % 2 === 0 && i + 1 < others.length;
  return makeCall(
    'when',
    others.map((arg, i) => (isSearch(i) ? makeCall('<=>', [value, arg]) : arg)),
  );
}

function asBytes(arg: Expr): Expr {
  return castTo(textsOrBytes([arg])[0], 'binary');
}

export const decode = define({
  name: 'decode',
  doc: 'The text that bytes stand for in a character set. With more arguments, `decode(value, search, result, …, default)` gives the result that follows the first equal search.',
  params: ['col any', 'charset =any plain', '...results? =any'],
  coerce: (args) => (args.length > 2 ? args : [asBytes(args[0]), castTo(args[1], 'string')]),
  rewrite: (args) => (args.length > 2 ? lookUp(args) : undefined),
  returns: 'string',
  nullable: true,
  evaluate: byRow(
    (bytes: Uint8Array, charset: string) =>
      charsetNamed(charset).decode(bytes) ?? malformed(bytes, charset),
  ),
});

// A text column is always valid, so these find faults only in binary values.
const VALIDATION = {
  params: ['str any'],
  coerce: (args: Expr[]) => args.map(asBytes),
  returns: 'string',
  nullable: true,
} as const;

export const is_valid_utf8 = define({
  ...VALIDATION,
  name: 'is_valid_utf8',
  doc: 'Whether the bytes are UTF-8 text.',
  returns: 'boolean',
  evaluate: byRow((bytes: Uint8Array) => decodeStrictly('utf-8', bytes) !== null),
});

export const make_valid_utf8 = define({
  ...VALIDATION,
  name: 'make_valid_utf8',
  doc: 'The bytes as text, with the character U+FFFD wherever they are not UTF-8.',
  evaluate: byRow((bytes: Uint8Array) => decodeText(bytes)),
});

export const validate_utf8 = define({
  ...VALIDATION,
  name: 'validate_utf8',
  doc: 'The bytes as text; an error if they are not UTF-8.',
  evaluate: byRow(
    (bytes: Uint8Array) => decodeStrictly('utf-8', bytes) ?? malformed(bytes, 'UTF-8'),
  ),
});

export const try_validate_utf8 = define({
  ...VALIDATION,
  name: 'try_validate_utf8',
  doc: 'The bytes as text; null if they are not UTF-8.',
  evaluate: byRow((bytes: Uint8Array) => decodeStrictly('utf-8', bytes)),
});

export const CHARSET_FUNCTIONS = family(
  encode,
  decode,
  is_valid_utf8,
  make_valid_utf8,
  validate_utf8,
  try_validate_utf8,
);
