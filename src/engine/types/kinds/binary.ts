import { simpleKind } from '../definition.ts';
import { hexOf } from '../values/hex.ts';
import { decodeText } from '../values/utf8.ts';

export const binaryKind = simpleKind({
  type: 'binary',
  sqlName: 'binary',
  family: 'bytes',
  storage: { layout: 'bytes' },
  fromJs: (value) => (value instanceof Uint8Array ? value : null),
  toJs: (bytes: Uint8Array) => bytes,
  format: (bytes: Uint8Array, style) =>
    style === 'show' ? `[${hexOf(bytes, ' ')}]` : decodeText(bytes),
});
