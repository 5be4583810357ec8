import { simpleKind } from '../definition.ts';

/** The type of a bare null. It has no other value. */
export const voidKind = simpleKind({
  type: 'void',
  sqlName: 'void',
  family: 'void',
  storage: { layout: 'number', array: Uint8Array, hashedAs: 'int' },
  fromJs: () => null,
  toJs: () => null,
  format: () => 'null',
  castTo: () => () => null,
});
