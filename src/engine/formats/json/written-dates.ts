import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import type { Value } from '../../types/values/value.ts';
import { choiceMade, quoted } from '../cells/column-warnings.ts';
import { parseWrittenDate } from '../cells/written-dates.ts';
import type { DateOrder } from '../cells/written-dates.ts';
import type { Wording } from '../wording.ts';

/** What a column's values say about being dates that are not ISO, such as `24/06/2024`. */
export interface DateEvidence {
  /** The orders in which every value is a date. */
  readonly orders: readonly DateOrder[];
  readonly hasTime: boolean;
  /** A value that the two orders read differently. */
  readonly doubtful?: string;
}

export interface DateReading {
  readonly type: 'date' | 'timestamp';
  readonly order: DateOrder;
}

const ORDERS: readonly DateOrder[] = ['month first', 'day first'];

function merge(a: DateEvidence | undefined, b: DateEvidence): DateEvidence {
  if (!a) return b;
  return {
    orders: a.orders.filter((order) => b.orders.includes(order)),
    hasTime: a.hasTime || b.hasTime,
    doubtful: a.doubtful ?? b.doubtful,
  };
}

export function dateEvidence(records: readonly object[]): Map<string, DateEvidence> {
  const all = new Map<string, DateEvidence>();
  for (const record of records) {
    for (const [name, value] of Object.entries(record)) {
      if (value === null || value === '' || all.get(name)?.orders.length === 0) continue;
      const [first, second] = ORDERS.map((order) =>
        typeof value === 'string' ? parseWrittenDate(value, order) : undefined,
      );
      const orders = ORDERS.filter((_, i) => [first, second][i]?.hasShortYear === false);
      all.set(
        name,
        merge(all.get(name), {
          orders,
          hasTime: Boolean((first ?? second)?.hasTime),
          doubtful: first?.micros === second?.micros ? undefined : value,
        }),
      );
    }
  }
  return all;
}

/** How to read a column as dates, if all its values are; and a warning if the order is a guess. */
export function chooseDates(
  name: string,
  parts: readonly Map<string, DateEvidence>[],
  dayFirst: boolean | undefined,
  words: Wording,
): { reading?: DateReading; warning?: string } {
  const evidence = parts
    .flatMap((part) => part.get(name) ?? [])
    .reduce<DateEvidence | undefined>(merge, undefined);
  const orders =
    evidence?.orders.filter(
      (order) => dayFirst === undefined || order === ORDERS[Number(dayFirst)],
    ) ?? [];
  if (!evidence || orders.length === 0) return {};
  const { doubtful, hasTime } = evidence;
  const reading = {
    type: hasTime ? 'timestamp' : 'date',
    order: orders[/^\d+[.-]/.test(doubtful ?? '') ? orders.length - 1 : 0],
  } as const;
  return {
    reading,
    warning:
      orders.length > 1 && doubtful
        ? `The column ${quoted(name)} ${choiceMade({ kind: 'date', ...reading }, doubtful, words)}`
        : undefined,
  };
}

export function dateConverter({ type, order }: DateReading): (value: unknown) => Value {
  return (value) => {
    const date = typeof value === 'string' ? parseWrittenDate(value, order) : undefined;
    return date ? date.micros / (type === 'date' ? MICROS_PER_DAY : 1) : null;
  };
}
