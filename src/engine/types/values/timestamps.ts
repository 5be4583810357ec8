// A double holds every microsecond only from 1685 to 2255. Further out it holds every whole second,
// and steps of up to 32 µs between them. Plain rounding would carry the last moment of 9999 into
// the year 10000, so every timestamp is made here, and stays within its own millisecond.

export const MICROS_PER_SECOND = 1e6;
const MICROS_PER_MILLI = 1000;

/** Below this, doubles are exact to the end of the second. */
const EXACT_LIMIT = 2 ** 53 - MICROS_PER_SECOND;

/** Past the year 20000 not even each second has a double, so only the nearest second is kept. */
const FRACTION_LIMIT = 2 ** 59 - MICROS_PER_SECOND;

/** Spark's timestamps are longs. This is the last whole second of those. */
export const FURTHEST_TIMESTAMP = 9_223_372_036_854 * MICROS_PER_SECOND;

function hasFraction(micros: number): boolean {
  return Math.abs(micros) < FRACTION_LIMIT;
}

function isExact(micros: number): boolean {
  return Math.abs(micros) < EXACT_LIMIT;
}

/** The microseconds from one double to the next, within a second. */
function stepWithin(second: number): number {
  const furthest = (Math.abs(second) + 1) * MICROS_PER_SECOND;
  return Math.max(1, 2 ** (Math.floor(Math.log2(furthest)) - 52));
}

export function secondOf(timestamp: number): number {
  const seconds = timestamp / MICROS_PER_SECOND;
  return hasFraction(timestamp) ? Math.floor(seconds) : Math.round(seconds);
}

/**
 * The microseconds past the second. Where one double stands for several, this is the one that people
 * write: a whole millisecond, or the .999999 that marks the end of time.
 */
export function fractionOf(timestamp: number): number {
  if (!hasFraction(timestamp)) return 0;
  const second = secondOf(timestamp);
  const fraction = timestamp - second * MICROS_PER_SECOND;
  if (isExact(timestamp)) return fraction;
  const step = stepWithin(second);
  if (fraction + step >= MICROS_PER_SECOND) return MICROS_PER_SECOND - 1;
  const pastMilli = fraction % MICROS_PER_MILLI;
  return pastMilli < step ? fraction - pastMilli : fraction;
}

/** A timestamp, such as a midnight, moved by some microseconds. */
export function addMicros(timestamp: number, micros: number): number {
  if (isExact(timestamp) && isExact(timestamp + micros)) return timestamp + micros;
  const total = fractionOf(timestamp) + fractionOf(micros);
  const second = secondOf(timestamp) + secondOf(micros) + secondOf(total);
  if (!hasFraction(second * MICROS_PER_SECOND)) return second * MICROS_PER_SECOND;
  const fraction = total % MICROS_PER_SECOND;
  const step = stepWithin(second);
  const below = fraction - (fraction % step);
  const leavesMilli = below < fraction - (fraction % MICROS_PER_MILLI);
  return second * MICROS_PER_SECOND + (leavesMilli ? below + step : below);
}

/** From a count since 1970, of units of which a second has `perSecond`. Nanoseconds round down. */
export function timestampFromUnits(count: bigint, perSecond: bigint): number {
  const rest = ((count % perSecond) + perSecond) % perSecond;
  const second = Number((count - rest) / perSecond);
  return addMicros(second * MICROS_PER_SECOND, Number((rest * 1_000_000n) / perSecond));
}

export function timestampFromMillis(millis: number): number {
  const second = Math.floor(millis / 1000);
  return addMicros(second * MICROS_PER_SECOND, (millis - second * 1000) * MICROS_PER_MILLI);
}

export function timestampToLong(timestamp: number): bigint {
  if (isExact(timestamp)) return BigInt(timestamp);
  return BigInt(secondOf(timestamp)) * 1_000_000n + BigInt(fractionOf(timestamp));
}
