/**
 * A time of day or a duration, for which there is no type, as `37:30:00.25`. The hours do not wrap.
 * `ticks` counts seconds to `digits` decimals: 3 for milliseconds.
 */
export function clockText(ticks: bigint, digits: number): string {
  const size = ticks < 0n ? -ticks : ticks;
  const perSecond = 10n ** BigInt(digits);
  const seconds = size / perSecond;
  const clock = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n]
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
  const fraction = String(size % perSecond)
    .padStart(digits, '0')
    .replace(/0+$/, '');
  return `${ticks < 0n ? '-' : ''}${clock}${fraction && `.${fraction}`}`;
}

/** A span of the calendar, as `14 months 3 days 04:05:06`. */
export function intervalText(months: number, days: number, nanos: bigint): string {
  return `${months} months ${days} days ${clockText(nanos, 9)}`;
}
