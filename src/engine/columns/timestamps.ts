import { timestampFromUnits, timestampToLong } from '../types/values/timestamps.ts';
import type { NumberColumn } from './column.ts';
import { longsToNumbers } from './longs.ts';
import { widen } from './wholes.ts';

/** From counts since 1970, of units of which a second has `perSecond`: a million at most. */
export function timestampsFromLongs(counts: BigInt64Array, perSecond: bigint): Float64Array {
  const timestamps = longsToNumbers(counts);
  const microsPerUnit = Number(1_000_000n / perSecond);
  for (let row = 0; row < timestamps.length; row++) {
    timestamps[row] *= microsPerUnit;
    if (Math.abs(timestamps[row]) > Number.MAX_SAFE_INTEGER)
      timestamps[row] = timestampFromUnits(counts[row], perSecond);
  }
  return timestamps;
}

/** Microseconds since 1970. */
export function timestampsToLongs(timestamps: NumberColumn['values']): BigInt64Array {
  const values = widen(timestamps, 1);
  for (let row = 0; row < timestamps.length; row++) {
    if (Math.abs(timestamps[row]) > Number.MAX_SAFE_INTEGER)
      values[row] = timestampToLong(timestamps[row]);
  }
  return values;
}
