import { simpleKind } from '../definition.ts';
import { decodeText } from '../values/utf8.ts';

function formatBytes(bytes: Uint8Array): string {
  const hex = Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  return `[${hex.join(' ')}]`;
}

export const binaryKind = simpleKind({
  type: 'binary',
  sqlName: 'binary',
  family: 'bytes',
  storage: { layout: 'bytes' },
  fromJs: (value) => (value instanceof Uint8Array ? value : null),
  toJs: (bytes: Uint8Array) => bytes,
  format: (bytes: Uint8Array, style) => (style === 'show' ? formatBytes(bytes) : decodeText(bytes)),
});
