// Cron text as Airflow reads it. Each field becomes a plain list, which leaves a library no room to differ.
import { unsupported } from '../../common/errors.ts';
import { entryOf } from '../../engine/types/values/from-js.ts';

/** A field that is `*` is undefined. */
export interface CronFields {
  readonly seconds?: readonly number[];
  readonly minutes?: readonly number[];
  readonly hours?: readonly number[];
  /** Such as `15`, `l` for the last, and `15w` for the nearest weekday. */
  readonly days?: readonly string[];
  readonly months?: readonly number[];
  /** Such as `5`, `5#2` for the second Friday, and `5#l` for the last. Sunday is 0. */
  readonly weekdays?: readonly string[];
  readonly years?: readonly number[];
  /** Whether a date must fit both its day and its weekday, and not just one. */
  readonly needsBoth: boolean;
}

interface Unit {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  readonly names?: readonly string[];
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const SECOND: Unit = { name: 'second', least: 0, most: 59 };
const MINUTE: Unit = { name: 'minute', least: 0, most: 59 };
const HOUR: Unit = { name: 'hour', least: 0, most: 23 };
const DAY: Unit = { name: 'day', least: 1, most: 31 };
const MONTH: Unit = { name: 'month', least: 1, most: 12, names: MONTHS };
const WEEKDAY: Unit = { name: 'weekday', least: 0, most: 6, names: WEEKDAYS };
const YEAR: Unit = { name: 'year', least: 1970, most: 2099 };

const NICKNAMES: Readonly<Record<string, string>> = {
  '@hourly': '0 * * * *',
  '@daily': '0 0 * * *',
  '@midnight': '0 0 * * *',
  '@weekly': '0 0 * * 0',
  '@monthly': '0 0 1 * *',
  '@quarterly': '0 0 1 */3 *',
  '@yearly': '0 0 1 1 *',
  '@annually': '0 0 1 1 *',
};

function valueOf(text: string, unit: Unit): number {
  const { name, least, most, names = [] } = unit;
  const named = names.findIndex((each) => each.slice(0, 3).toLowerCase() === text);
  if (named >= 0) return least + named;
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (unit === WEEKDAY && value === 7) return 0;
  if (value >= least && value <= most) return value;
  throw new Error(`"${text}" is no ${name} from ${least} to ${most}`);
}

/** The values of `5`, `5-9`, `5-9/2` or `5/2`. A range may wrap round, as `FRI-MON` does. */
function rangeOf(text: string, unit: Unit): number[] {
  if (/^[hr]($|[(/])/.test(text))
    throw unsupported(
      `hashed or random cron fields, such as "${text.toUpperCase()}"`,
      `Choose the ${unit.name} yourself.`,
    );
  const [, from, to, every] = /^([^-/]+)(?:-([^-/]+))?(?:\/(\d+))?$/.exec(text) ?? [];
  if (!from || Number(every) === 0 || (from === '*' && to))
    throw new Error(`"${text}" is no ${unit.name}, range or step`);
  if (from !== '*' && !to && !every) return [valueOf(from, unit)];
  const isOpen = !to || (unit === DAY && to === 'l');
  let first = from === '*' ? unit.least : valueOf(from, unit);
  let last = isOpen ? unit.most : valueOf(to, unit);
  if (unit === YEAR && first > last) throw new Error(`the years "${text}" run backwards`);
  // Airflow takes a range that ends where it starts, such as SUN-SUN, for the whole cycle.
  if (first === last && !isOpen && unit !== YEAR) {
    first = unit.least;
    last = unit.most;
  }
  const cycle = unit.most - unit.least + 1;
  const span = (last - first + cycle) % cycle;
  const values: number[] = [];
  for (let offset = 0; offset <= span; offset += Number(every ?? 1))
    values.push(unit.least + ((first - unit.least + offset) % cycle));
  return values;
}

function listOf<T>(field: string, read: (item: string) => T[]): T[] | undefined {
  if (field === '?') return undefined;
  const items = field.split(',');
  const values = [...new Set(items.flatMap(read))];
  const { compare } = new Intl.Collator('en', { numeric: true });
  return items.includes('*') ? undefined : values.sort((a, b) => compare(String(a), String(b)));
}

function numbersOf(field: string, unit: Unit): number[] | undefined {
  const values = listOf(field, (item) => rangeOf(item, unit));
  return values?.length === unit.most - unit.least + 1 ? undefined : values;
}

function daysOf(item: string): string[] {
  if (item === 'l' || item === 'lw') return [item];
  if (/^(\d+w|w\d+)$/.test(item)) return [`${valueOf(item.replace('w', ''), DAY)}w`];
  return rangeOf(item, DAY).map(String);
}

function weekdaysOf(item: string): string[] {
  const spelt = item.replace(/^l(\d)$/, '$1#l').replace(/^(\w+)l$/, '$1#l');
  const [, range, nth] = /^([^#]*)(#[1-5l])?$/.exec(spelt) ?? [];
  if (range === undefined) throw new Error(`"${item}" needs a week from 1 to 5 after its #`);
  return rangeOf(range, WEEKDAY).map((weekday) => weekday + (nth ?? ''));
}

/** Throws a plain error whose message is the cause, as a clause. */
export function parseCron(text: string): CronFields {
  const lower = text.trim().toLowerCase();
  const fields = (entryOf(NICKNAMES, lower) ?? lower).split(/\s+/);
  if (fields[0].startsWith('@'))
    throw new Error(`the nicknames are @once, @continuous, ${Object.keys(NICKNAMES).join(', ')}`);
  if (fields.length < 5 || fields.length > 7) throw new Error('cron text has five to seven fields');
  const [minute, hour, day, month, weekday, second = '0', year = '*'] = fields;
  const days = listOf(day, daysOf);
  const weekdays = listOf(weekday.replace(/^\+/, ''), weekdaysOf);
  const isNearest = days?.some((each) => each.endsWith('w')) ?? false;
  if (isNearest && day.includes(',')) throw new Error('a day with W must stand alone');
  return {
    seconds: numbersOf(second, SECOND),
    minutes: numbersOf(minute, MINUTE),
    hours: numbersOf(hour, HOUR),
    days,
    months: numbersOf(month, MONTH),
    weekdays,
    years: numbersOf(year, YEAR),
    needsBoth:
      isNearest || weekday.startsWith('+') || (weekdays ?? []).some((each) => each.includes('#')),
  };
}
