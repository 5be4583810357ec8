const PREFIXES = 'KMGTPE';

/** As `-h` writes a size: `2.5 K`. */
export function scaled(bytes: number, decimals = 1): string {
  if (bytes < 1024) return String(bytes);
  let power = Math.floor(Math.log2(bytes) / 10);
  if (bytes % 1024 ** power === 0) return `${bytes / 1024 ** power} ${PREFIXES[power - 1]}`;
  if (Number((bytes / 1024 ** power).toFixed(decimals)) === 1024) power++;
  return `${(bytes / 1024 ** power).toFixed(decimals)} ${PREFIXES[power - 1]}`;
}

/** As reports write a size: `2560 (2.50 KB)`. */
export function bothSizes(bytes: number): string {
  return `${bytes} (${scaled(bytes, 2)}${bytes < 1024 ? ' ' : ''}B)`;
}

/** Columns two spaces apart, of which those from `firstRight` on are aligned right. */
export function table(rows: readonly (readonly string[])[], firstRight = Infinity): string[] {
  const widths = rows[0]?.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0),
  );
  const pad = (cell: string, i: number): string =>
    i >= firstRight
      ? cell.padStart(widths[i])
      : i < widths.length - 1
        ? cell.padEnd(widths[i])
        : cell;
  return rows.map((row) => row.map(pad).join('  '));
}

/** In the browser's own zone. */
export function listedTime(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 16).replace('T', ' ');
}

export function reportedTime(time: number): string {
  const [weekday, day, month, year, clock] = new Date(time)
    .toUTCString()
    .replace(',', '')
    .split(' ');
  return `${weekday} ${month} ${day} ${clock} UTC ${year}`;
}

/** As Java prints a float. */
export function asFloat(value: number): string {
  const exact = Math.fround(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(exact.toPrecision(digits))) !== exact) digits++;
  const shortest = Number(exact.toPrecision(digits));
  return Number.isInteger(shortest) ? shortest.toFixed(1) : String(shortest);
}

/** The browser's allowance for this site, which all the data nodes share. */
export async function capacity(used: number): Promise<{ size: number; free: number }> {
  const { quota = used, usage = used } =
    (await globalThis.navigator?.storage?.estimate?.().catch(() => undefined)) ?? {};
  return { size: quota, free: Math.max(0, quota - usage) };
}
