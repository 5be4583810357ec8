import { simpleKind } from '../definition.ts';

function parseBoolean(text: string): boolean | null {
  if (/^(t|true|y|yes|1)$/i.test(text)) return true;
  return /^(f|false|n|no|0)$/i.test(text) ? false : null;
}

export const booleanKind = simpleKind({
  type: 'boolean',
  sqlName: 'boolean',
  family: 'boolean',
  storage: { layout: 'number', array: Uint8Array, hashedAs: 'int' },
  fromJs: (value) => (typeof value === 'boolean' ? value : null),
  toJs: (value: boolean) => value,
  format: (value: boolean) => String(value),
  parse: () => parseBoolean,
  fromExact: () => (value) => value !== 0n,
  fromDouble: () => (value) => value !== 0,
  castTo(target, strict) {
    // Spark takes true for one microsecond, where it takes the number 1 for a second.
    if (target.type === 'timestamp') return Number;
    const cast = target.fromExact?.(0, strict);
    return cast && ((value: boolean) => cast(BigInt(value)));
  },
});
