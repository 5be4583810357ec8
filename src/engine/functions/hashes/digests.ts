import { hmac as keyedDigest } from '@noble/hashes/hmac.js';
import { md5 as md5Digest, sha1 as sha1Digest } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { CHash } from '@noble/hashes/utils.js';
import { invalidArgument } from '../../../common/arguments.ts';
import { byRow, byRowWith } from '../../expressions/evaluators.ts';
import { define, exposeAs, family } from '../define.ts';

const ONE_BINARY = ['col binary'] as const;

export const md5 = define({
  name: 'md5',
  doc: 'The MD5 digest of a text or of bytes, in hexadecimal.',
  params: ONE_BINARY,
  returns: 'string',
  evaluate: byRow((bytes: Uint8Array) => bytesToHex(md5Digest(bytes))),
});

export const sha1 = define({
  name: 'sha1',
  aliases: ['sha'],
  doc: 'The SHA-1 digest, in hexadecimal.',
  params: ONE_BINARY,
  returns: 'string',
  evaluate: byRow((bytes: Uint8Array) => bytesToHex(sha1Digest(bytes))),
});

export const sha = exposeAs('sha', ONE_BINARY);

const DIGESTS = new Map<string, CHash>([
  ['MD5', md5Digest],
  ['SHA1', sha1Digest],
  ['SHA224', sha224],
  ['SHA256', sha256],
  ['SHA384', sha384],
  ['SHA512', sha512],
]);

export const sha2 = define({
  name: 'sha2',
  doc: 'The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and any other size gives null.',
  params: ['col binary', 'numBits integer plain'],
  returns: 'string',
  nullable: true,
  evaluate: byRow((bytes: Uint8Array, bits: number) => {
    const digest = bits !== 1 && DIGESTS.get(`SHA${bits || 256}`);
    return digest ? bytesToHex(digest(bytes)) : null;
  }),
});

export const hmac = define({
  name: 'hmac',
  doc: 'The bytes that sign a message with a key. The algorithm is `SHA-256`, or `SHA-224`, `SHA-384`, `SHA-512`, `SHA-1` or `MD5`.',
  params: ['key binary', 'message binary', 'algorithm? string'],
  nullable: true,
  format: ([key, message, algorithm = 'SHA-256']) => `hmac(${key}, ${message}, ${algorithm})`,
  evaluate: byRow((key: Uint8Array, message: Uint8Array, algorithm: string = 'SHA-256') => {
    const digest = DIGESTS.get(algorithm.toUpperCase().replace('SHA-', 'SHA'));
    if (!digest)
      throw invalidArgument(`hmac has no algorithm "${algorithm}". Use one such as SHA-256.`);
    if (key.length === 0)
      throw invalidArgument('hmac was given an empty key. Give at least one byte.');
    return keyedDigest(digest, key, message);
  }),
});

const CRC_POLYNOMIAL = 0xedb88320;

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  return crc;
}

export const crc32 = define({
  name: 'crc32',
  doc: 'The CRC-32 checksum of a text or of bytes.',
  params: ONE_BINARY,
  returns: 'long',
  evaluate: byRowWith(() => {
    const table = Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
    return (bytes: Uint8Array) => {
      let crc = -1;
      for (const byte of bytes) crc = (crc >>> 8) ^ table[(crc ^ byte) & 0xff];
      return BigInt(~crc >>> 0);
    };
  }),
});

export const DIGEST_FUNCTIONS = family(md5, sha1, sha2, hmac, crc32);
