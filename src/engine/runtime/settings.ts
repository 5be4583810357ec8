import { PercikError, unsupported } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { TIME_PARSER_POLICIES } from '../types/values/time-parsers.ts';
import type { TimeParserPolicy } from '../types/values/time-parsers.ts';

/** The controls through which a page's user sets the readers' options. */
export interface ReaderControls {
  /** The title of the panel that holds them. */
  readonly panel: string;
  readonly options: Readonly<
    Record<
      string,
      {
        readonly label: string;
        readonly choices?: readonly { readonly label: string; readonly value: unknown }[];
      }
    >
  >;
}

/** All that decides an answer besides the data, and then limits, which decide none. Nor does the number of executors. */
export interface Settings {
  /** Whether overflow, bad casts and division by zero throw, as in Spark 4, or wrap and give null. */
  readonly ansi: boolean;
  /** Whether readers detect the options that are left out, or assume what Spark assumes. */
  readonly detect: boolean;
  readonly timeParserPolicy: TimeParserPolicy;
  readonly timeZone: 'UTC';
  /** Files are cut into partitions of this size. */
  readonly splitBytes: number;
  /**
   * A shuffle makes a partition for this many rows. It counts rows, not bytes, so that dropping
   * unused columns never changes which rows share a partition.
   */
  readonly shuffleRows: number;
  /** A side of a join with at most this many rows is sent whole to every task of the other. */
  readonly broadcastRows: number;
  readonly optimize: boolean;
  /** Whether small results that nothing sorts come in the order that Spark would give them. */
  readonly ordersAsSpark: boolean;
  /** The partitions of Spark's shuffles before adaptive execution merges them, which decide that order. */
  readonly initialPartitions: number;
  /** A recursive query fails if it has more levels, or more rows, than these. */
  readonly recursionLevels: number;
  readonly recursionRows: number;
  /** An executor that a task keeps from answering for this many seconds is replaced. */
  readonly executorTimeout: number;
  /** What the executors together may hold between tasks. The rest is spilled. */
  readonly memoryBytes: number;
  /** The most that one stage may bring to the driver, or a join broadcast. */
  readonly resultBytes: number;
  /** With adaptive execution off: the partitions of every shuffle. */
  readonly shufflePartitions?: number;
  /** Whether a join on keys always shuffles. */
  readonly neverBroadcasts?: boolean;
  /** Whether an overwrite replaces only the partitions that it has rows for. */
  readonly overwritesDynamically?: boolean;
  /** With these, the readers' messages name controls rather than options. */
  readonly readerControls?: ReaderControls;
}

/** Those that `conf` sets by a key. */
type KeyedSetting = Exclude<
  keyof Settings,
  | 'readerControls'
  | 'initialPartitions'
  | 'shufflePartitions'
  | 'neverBroadcasts'
  | 'overwritesDynamically'
>;

const GIB = 2 ** 30;

/** An eighth of the device's memory, which only Chromium tells. Work in hand, and garbage, come on top. */
function memoryBudget(): number {
  const { deviceMemory = 8 } = (globalThis.navigator ?? {}) as { deviceMemory?: number };
  return Math.min(2, Math.max(0.25, deviceMemory / 8)) * GIB;
}

export const DEFAULT_SETTINGS: Settings = {
  ansi: false,
  detect: true,
  timeParserPolicy: 'CORRECTED',
  timeZone: 'UTC',
  splitBytes: 4 * 2 ** 20,
  shuffleRows: 100_000,
  broadcastRows: 100_000,
  optimize: true,
  ordersAsSpark: false,
  initialPartitions: 200,
  recursionLevels: 100,
  recursionRows: 1_000_000,
  executorTimeout: 30,
  memoryBytes: memoryBudget(),
  resultBytes: Math.min(GIB, memoryBudget()),
};

const KEYS = new Map<string, KeyedSetting>([
  ['spark.sql.ansi.enabled', 'ansi'],
  ['spark.sql.files.maxPartitionBytes', 'splitBytes'],
  ['spark.sql.legacy.timeParserPolicy', 'timeParserPolicy'],
  ['spark.sql.session.timeZone', 'timeZone'],
  ['percik.read.detect', 'detect'],
  ['percik.shuffle.partitionRows', 'shuffleRows'],
  ['percik.join.broadcastRows', 'broadcastRows'],
  ['spark.sql.cteRecursionLevelLimit', 'recursionLevels'],
  ['spark.sql.cteRecursionRowLimit', 'recursionRows'],
  ['percik.optimizer.enabled', 'optimize'],
  ['percik.order.asSpark', 'ordersAsSpark'],
  ['percik.executor.timeoutSeconds', 'executorTimeout'],
  ['percik.memory.budget', 'memoryBytes'],
  ['spark.driver.maxResultSize', 'resultBytes'],
]);

function largestOf(setting: KeyedSetting): number {
  return setting === 'memoryBytes' || setting === 'resultBytes' ? 64 * GIB : 2 ** 28;
}

export const SETTING_KEYS = [...KEYS.keys()];

export function settingNamed(key: string): KeyedSetting {
  const setting = KEYS.get(key);
  if (setting) return setting;
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no setting "${key}". ${suggest(String(key), [...KEYS.keys()])}`,
  );
}

export function withSetting(settings: Settings, key: string, value: unknown): Settings {
  const setting = settingNamed(key);
  if (setting === 'timeZone') return { ...settings, timeZone: parseTimeZone(String(value)) };
  if (setting === 'timeParserPolicy')
    return { ...settings, timeParserPolicy: parsePolicy(key, String(value)) };
  // For Spark, 0 means no limit.
  if (setting === 'resultBytes' && /^0[kmg]?b?$/i.test(String(value)))
    return { ...settings, resultBytes: largestOf(setting) };
  const isSwitch = typeof settings[setting] === 'boolean';
  const parsed = isSwitch
    ? parseSwitch(String(value))
    : parseSize(String(value), largestOf(setting));
  if (parsed !== undefined) return { ...settings, [setting]: parsed };
  const wanted = isSwitch ? 'true or false' : `a whole number from 1 to ${largestOf(setting)}`;
  throw new PercikError(
    'INVALID_ARGUMENT',
    `The setting "${key}" cannot be "${String(value)}". Give ${wanted}.`,
  );
}

function parseTimeZone(text: string): 'UTC' {
  if (/^((Etc\/)?(UTC|GMT)|Z|(UTC|GMT)?[+-]00?(:?00)?)$/.test(text)) return 'UTC';
  throw unsupported(
    `a session in the time zone "${text}"`,
    'Its times are always in UTC. Convert them with from_utc_timestamp and to_utc_timestamp.',
  );
}

function parsePolicy(key: string, text: string): TimeParserPolicy {
  const policy = TIME_PARSER_POLICIES.find((name) => name === text.toUpperCase());
  if (policy) return policy;
  throw new PercikError(
    'INVALID_ARGUMENT',
    `The setting "${key}" cannot be "${text}". Give one of ${TIME_PARSER_POLICIES.join(', ')}.`,
  );
}

function parseSwitch(text: string): boolean | undefined {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
}

function parseSize(text: string, largest: number): number | undefined {
  const [, digits, unit] = /^(\d+)([kmg]?)b?$/.exec(text.toLowerCase()) ?? [];
  const size = Number(digits) * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit);
  return size >= 1 && size <= largest ? size : undefined;
}
