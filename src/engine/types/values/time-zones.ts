// A session is always in UTC, so zones matter only where a text names one. Intl has their rules.
import { unsupported } from '../../../common/errors.ts';
import { remembering } from '../../../common/remembering.ts';

/** The seconds by which a zone is ahead of UTC, at a time in seconds since 1970. */
export interface Zone {
  /** At a time that the zone's own clocks show. */
  atLocal(seconds: number): number;
  /** At a time in UTC. */
  atInstant(seconds: number): number;
}

const SECONDS_PER_DAY = 86_400;
const LARGEST_OFFSET = 18 * 3600;
/** A Date reaches a little further than this many seconds from 1970. */
const FURTHEST_SECOND = 8.6e12;

/** The three-letter ids that a cast takes. */
const SHORT_IDS = new Map(
  Object.entries({
    ACT: 'Australia/Darwin',
    AET: 'Australia/Sydney',
    AGT: 'America/Argentina/Buenos_Aires',
    ART: 'Africa/Cairo',
    AST: 'America/Anchorage',
    BET: 'America/Sao_Paulo',
    BST: 'Asia/Dhaka',
    CAT: 'Africa/Harare',
    CNT: 'America/St_Johns',
    CST: 'America/Chicago',
    CTT: 'Asia/Shanghai',
    EAT: 'Africa/Addis_Ababa',
    ECT: 'Europe/Paris',
    EST: '-05:00',
    HST: '-10:00',
    IET: 'America/Indiana/Indianapolis',
    IST: 'Asia/Kolkata',
    JST: 'Asia/Tokyo',
    MIT: 'Pacific/Apia',
    MST: '-07:00',
    NET: 'Asia/Yerevan',
    NST: 'Pacific/Auckland',
    PLT: 'Asia/Karachi',
    PNT: 'America/Phoenix',
    PRT: 'America/Puerto_Rico',
    PST: 'America/Los_Angeles',
    SST: 'Pacific/Guadalcanal',
    VST: 'Asia/Ho_Chi_Minh',
  }),
);

/** What the pattern letter z takes. As in Spark, a name stands for its place, in any season. */
const ABBREVIATIONS = {
  'America/Los_Angeles': ['PST', 'PDT'],
  'America/Denver': ['MST', 'MDT'],
  'America/Chicago': ['CST', 'CDT'],
  'America/New_York': ['EST', 'EDT'],
  'America/Anchorage': ['AKST', 'AKDT'],
  'Pacific/Honolulu': ['HST'],
  'Atlantic/Canary': ['WET', 'WEST'],
  'Europe/Paris': ['CET', 'CEST'],
  'Europe/Bucharest': ['EET', 'EEST'],
  'Europe/Moscow': ['MSK'],
  'Asia/Jakarta': ['WIB'],
  'Asia/Makassar': ['WITA'],
  'Asia/Jayapura': ['WIT'],
  'Asia/Singapore': ['SGT'],
  'Asia/Hong_Kong': ['HKT'],
  'Asia/Tokyo': ['JST'],
  'Asia/Seoul': ['KST'],
  'Australia/Sydney': ['AEST', 'AEDT'],
  'Pacific/Auckland': ['NZST', 'NZDT'],
  UTC: ['UTC'],
};

const OFFSET = /^(?:UTC?|GMT)?([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?)$/;

/** Reads `Z`, `+7`, `-0330` or `GMT+07:00`, as seconds. */
function parseOffset(text: string): number | null {
  if (/^(Z|UTC?|GMT)$/.test(text)) return 0;
  const match = OFFSET.exec(text);
  if (!match) return null;
  const [hours, minutes = 0, seconds = 0] = match.slice(2).filter(Boolean).map(Number);
  const offset = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || offset > LARGEST_OFFSET) return null;
  return match[1] === '-' ? -offset : offset;
}

function nameAt(format: Intl.DateTimeFormat, seconds: number): string {
  const millis = 1000 * Math.max(-FURTHEST_SECOND, Math.min(seconds, FURTHEST_SECOND));
  return format.formatToParts(millis).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

function region(timeZone: string): Zone | null {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
  const offsetAt = (seconds: number): number => parseOffset(nameAt(format, seconds)) ?? 0;
  const offsetOnDay = remembering((day: number) => offsetAt(day * SECONDS_PER_DAY));
  const changeOnDay = remembering((day: number) => {
    let before = day * SECONDS_PER_DAY;
    let after = before + SECONDS_PER_DAY;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(middle) === offsetOnDay(day)) before = middle;
      else after = middle;
    }
    return after;
  });
  const atInstant = (seconds: number): number => {
    const day = Math.floor(seconds / SECONDS_PER_DAY);
    const first = offsetOnDay(day);
    const last = offsetOnDay(day + 1);
    return first === last || seconds < changeOnDay(day) ? first : last;
  };
  const atLocal = (local: number): number => {
    const day = Math.floor(local / SECONDS_PER_DAY);
    const before = offsetOnDay(day - 1);
    const after = offsetOnDay(day + 2);
    // A time that the change of clocks skips or repeats takes the earlier offset.
    if (before === after || atInstant(local - before) === before) return before;
    return atInstant(local - after) === after ? after : before;
  };
  return { atLocal, atInstant };
}

const zoneOf = remembering((id: string): Zone | null => {
  const offset = parseOffset(id);
  if (offset !== null) return { atLocal: () => offset, atInstant: () => offset };
  return /^[A-Za-z][\w/+-]+$/.test(id) ? region(id) : null;
});

/** An offset, a region such as `Asia/Jakarta` or a short id such as `PST`, as a cast reads them. */
export function zoneOfCast(text: string): Zone | null {
  return /^[a-z]/.test(text) ? null : zoneOf(SHORT_IDS.get(text) ?? text);
}

/** An offset or a region, in any case. */
export function zoneOfId(text: string): Zone | null {
  const id = text.toUpperCase();
  return SHORT_IDS.has(id) ? null : zoneOf(id);
}

const namedZones = remembering((style: 'short' | 'long') => {
  const longNames = (timeZone: string): string[] =>
    (['long', 'longGeneric'] as const).flatMap((timeZoneName) => {
      const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName });
      return [0, 6].map((month) => nameAt(format, Date.UTC(2020, month) / 1000).toUpperCase());
    });
  return new Map(
    Object.entries(ABBREVIATIONS).flatMap(([id, names]) =>
      (style === 'short' ? names : longNames(id)).map((name) => [name, id] as const),
    ),
  );
});

/** Like `zoneOfId`, and also a name such as `PDT`, or in the long style `Pacific Daylight Time`. */
export function zoneOfName(text: string, style: 'short' | 'long'): Zone | null {
  const zone = zoneOfId(namedZones(style).get(text.toUpperCase()) ?? text);
  const looksLikeName = style === 'short' ? /^[A-Z]{2,4}T$/ : / Time$/;
  if (zone || !looksLikeName.test(text)) return zone;
  throw unsupported(
    `the time zone name "${text}"`,
    'Replace it with an offset such as +05:30, or a region such as Asia/Kolkata.',
  );
}
