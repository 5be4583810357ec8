export type Plain = number | string | null;
export type Random = () => number;

/** A column as a few bins, each with the values that fell in it. */
export interface Binned {
  /** Each row's bin. */
  readonly codes: Uint8Array;
  /** Ascending for numbers, whose last bin is that of nulls. */
  readonly bins: readonly (readonly Plain[])[];
  /** Numbers of many values, between which new ones may be drawn. */
  readonly isContinuous: boolean;
  readonly isOrdered: boolean;
  binOf(value: Plain): number;
  /** Rounds as the column's own values are. */
  round(value: number): number;
}

const NUMBER_BINS = 20;
const CATEGORY_BINS = 60;
const MOST_DECIMALS = 8;

function rounder(numbers: readonly number[]): Binned['round'] {
  const fits = (places: number): boolean =>
    numbers.every((value) => Number(value.toFixed(places)) === value);
  const places = Array.from({ length: MOST_DECIMALS }, (_, i) => i).find(fits);
  return (value) => (places === undefined ? value : Number(value.toFixed(places)));
}

function numberBins(
  values: readonly Plain[],
): Pick<Binned, 'binOf' | 'round' | 'isContinuous'> & { count: number } {
  const sorted = Float64Array.from(values.filter((value) => value !== null) as number[]).sort();
  const distinct = [...new Set(sorted)];
  const isContinuous = distinct.length > NUMBER_BINS;
  const quantiles = Array.from(
    { length: NUMBER_BINS },
    (_, i) => sorted[Math.ceil(((i + 1) * sorted.length) / NUMBER_BINS) - 1],
  );
  const tops = isContinuous ? [...new Set(quantiles)] : distinct;
  const binOf = (value: Plain): number =>
    value === null
      ? tops.length
      : tops.findIndex((top, i) => (value as number) <= top || i === tops.length - 1);
  return { count: tops.length + 1, isContinuous, binOf, round: rounder(distinct) };
}

/** The commonest have a bin each, and the rest share one. */
function categoryBins(values: readonly Plain[]): ReturnType<typeof numberBins> {
  const counts = new Map<Plain, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, CATEGORY_BINS);
  const places = new Map(commonest.map(([value], i) => [value, i]));
  return {
    count: places.size + 1,
    isContinuous: false,
    binOf: (value) => places.get(value) ?? places.size,
    round: (value) => value,
  };
}

export function binned(values: readonly Plain[], isNumber: boolean): Binned {
  const { count, ...rules } = (isNumber ? numberBins : categoryBins)(values);
  const [codes, bins] = [
    Uint8Array.from(values, rules.binOf),
    Array.from({ length: count }, (): Plain[] => []),
  ];
  values.forEach((value, row) => bins[codes[row]].push(value));
  if (isNumber) for (const bin of bins) bin.sort((a, b) => Number(a) - Number(b));
  return { ...rules, codes, bins, isOrdered: isNumber };
}

export function pick<T>(items: ArrayLike<T>, random: Random): T {
  return items[Math.floor(random() * items.length)];
}

/** A number falls between two neighbours among the real ones. */
export function drawFrom(
  { bins, isContinuous, round }: Binned,
  code: number,
  random: Random,
): Plain {
  const bin = bins[code];
  if (!isContinuous || bin[0] === null) return pick(bin, random);
  const place = random() * (bin.length - 1);
  const [low, high] = [bin[Math.floor(place)], bin[Math.ceil(place)]] as number[];
  return round(low + (place % 1) * (high - low));
}
