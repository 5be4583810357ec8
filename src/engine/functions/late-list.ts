import type { Definition } from '../expressions/definitions.ts';
import { BIT_FUNCTIONS } from './numbers/bits.ts';

/** The rarer families, which load on first use. Nothing that loads at the start may import their files. */
export const LATE_FUNCTIONS: readonly Definition[] = [
  // One family on each line.
  ...BIT_FUNCTIONS,
];
