// Bytes written as text: hexadecimal, base 64 and base 32.
import { PercikError } from '../../../common/errors.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import { byRow } from '../../expressions/evaluators.ts';
import { isNumeric } from '../../types/data-type.ts';
import { hexOf, parseHex } from '../../types/values/hex.ts';
import { decodeLatin1, encodeLatin1, encodeText } from '../../types/values/utf8.ts';
import { textsOrBytes } from '../byte-texts.ts';
import { constantOf, define, family } from '../define.ts';

function unreadable(text: string, format: string): never {
  throw new PercikError(
    'INVALID_CAST',
    `The text "${text.slice(0, 60)}" is not ${format}. Correct it, or use try_to_binary to get null for it.`,
  );
}

export const hex = define({
  name: 'hex',
  doc: 'A whole number, or the bytes of a text, in hexadecimal.',
  params: ['col any'],
  coerce: (args) => [
    isNumeric(args[0].type) ? castTo(args[0], 'long') : castTo(textsOrBytes(args)[0], 'binary'),
  ],
  returns: 'string',
  evaluate: byRow((value: bigint | Uint8Array) =>
    typeof value === 'bigint' ? BigInt.asUintN(64, value).toString(16).toUpperCase() : hexOf(value),
  ),
});

export const unhex = define({
  name: 'unhex',
  doc: 'The bytes that hexadecimal text stands for; null for any other text.',
  params: ['col string'],
  returns: 'binary',
  nullable: true,
  evaluate: byRow(parseHex),
});

export const base64 = define({
  name: 'base64',
  doc: 'The bytes in base 64, in lines of 76 characters.',
  params: ['col binary'],
  returns: 'string',
  evaluate: byRow((bytes: Uint8Array) =>
    btoa(decodeLatin1(bytes)).replace(/.{76}(?=.)/g, '$&\r\n'),
  ),
});

/** Passes over foreign characters. Padding may be left out, but must be right if it is there. */
function parseBase64(text: string): Uint8Array | null {
  const [, body, ending] = /^([^=]*)(.*)$/s.exec(text) ?? [];
  const digits = body.replace(/[^A-Za-z\d+/]/g, '');
  const spare = digits.length % 4;
  const isPadded = spare > 0 && ending.startsWith('='.repeat(4 - spare));
  if (spare === 1 || (ending && !isPadded) || /[A-Za-z\d+/]/.test(ending)) return null;
  return encodeLatin1(atob(digits));
}

export const unbase64 = define({
  name: 'unbase64',
  doc: 'The bytes that text in base 64 stands for.',
  params: ['col string'],
  returns: 'binary',
  evaluate: byRow((text: string) => parseBase64(text) ?? unreadable(text, 'base64')),
});

/** The same bits in groups of another size. The bits left over make a last group only if `pads`. */
function regroup(groups: Iterable<number>, from: number, to: number, pads: boolean): number[] {
  const mask = (1 << to) - 1;
  const result: number[] = [];
  let bits = 0;
  let count = 0;
  for (const group of groups) {
    bits = (bits << from) | group;
    for (count += from; count >= to; count -= to) result.push((bits >> (count - to)) & mask);
  }
  if (pads && count > 0) result.push((bits << (to - count)) & mask);
  return result;
}

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

export const to_base32 = define({
  name: 'to_base32',
  doc: 'The bytes in base 32.',
  params: ['col binary'],
  returns: 'string',
  evaluate: byRow((bytes: Uint8Array) => {
    const digits = regroup(bytes, 8, 5, true).map((digit) => BASE32[digit]);
    return digits.join('').padEnd(8 * Math.ceil(digits.length / 8), '=');
  }),
});

export const from_base32 = define({
  name: 'from_base32',
  doc: 'The bytes that text in base 32 stands for. Other characters are passed over.',
  params: ['col string'],
  returns: 'binary',
  evaluate: byRow((text: string) => {
    const letters = text.split('=')[0].match(/[a-z2-7]/gi) ?? [];
    const digits = letters.map((letter) => BASE32.indexOf(letter.toUpperCase()));
    return Uint8Array.from(regroup(digits, 5, 8, false));
  }),
});

const STRICT_BASE64 = /^[A-Za-z\d+/\s]*={0,2}$/;

const READERS = new Map<string, (text: string) => Uint8Array | null>([
  ['hex', parseHex],
  ['utf-8', encodeText],
  ['utf8', encodeText],
  ['base64', (text) => (STRICT_BASE64.test(text) ? parseBase64(text) : null)],
]);

function read(text: string, format = 'hex'): Uint8Array | null {
  return READERS.get(format.toLowerCase())?.(text) ?? null;
}

const TO_BINARY = {
  params: ['col string', 'format? string'],
  returns: 'binary',
  nullable: true,
} as const;

export const to_binary = define({
  ...TO_BINARY,
  name: 'to_binary',
  doc: 'The bytes that a text stands for in the format `hex` (the default), `base64` or `utf-8`.',
  coerce: (args) => {
    const format = args[1] && constantOf<string | null>(args[1], 'format');
    if (format == null || READERS.has(format.toLowerCase())) return args;
    throw new ArgumentError(`it has no format "${format}". Choose from hex, base64 and utf-8.`);
  },
  evaluate: byRow(
    (text: string, format: string = 'hex') => read(text, format) ?? unreadable(text, format),
  ),
});

export const try_to_binary = define({
  ...TO_BINARY,
  name: 'try_to_binary',
  doc: 'Like `to_binary`, with null for a text that is not in the format.',
  evaluate: byRow(read),
});

export const ENCODING_FUNCTIONS = family(
  hex,
  unhex,
  base64,
  unbase64,
  to_base32,
  from_base32,
  to_binary,
  try_to_binary,
);
