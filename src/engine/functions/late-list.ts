import type { Definition } from '../expressions/definitions.ts';
import { BIT_FUNCTIONS } from './numbers/bits.ts';
import { CALENDAR_INTERVAL_FUNCTIONS } from './time/calendar-intervals.ts';
import { MOVING_FUNCTIONS } from './time/moving.ts';
import { SPAN_ARITHMETIC_FUNCTIONS } from './time/span-arithmetic.ts';
import { TIME_OVERLOADS } from './time/overloads.ts';
import { TIME_SEQUENCE_FUNCTIONS } from './time/sequence.ts';

/** The rarer families, which load on first use. Nothing that loads at the start may import their files. */
export const LATE_FUNCTIONS: readonly Definition[] = [
  // One family on each line.
  ...BIT_FUNCTIONS,
  ...CALENDAR_INTERVAL_FUNCTIONS,
  ...MOVING_FUNCTIONS,
  ...SPAN_ARITHMETIC_FUNCTIONS,
  ...TIME_OVERLOADS,
  ...TIME_SEQUENCE_FUNCTIONS,
];
