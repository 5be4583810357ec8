import { PercikError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';

/** All that decides an answer besides the data. The number of executors is not part of it. */
export interface Settings {
  /** Whether overflow, bad casts and division by zero throw, as in Spark 4, or wrap and give null. */
  readonly ansi: boolean;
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
  /** An executor that a task keeps from answering for this many seconds is replaced. */
  readonly executorTimeout: number;
}

export const DEFAULT_SETTINGS: Settings = {
  ansi: false,
  splitBytes: 4 * 2 ** 20,
  shuffleRows: 100_000,
  broadcastRows: 100_000,
  optimize: true,
  executorTimeout: 30,
};

const KEYS = new Map<string, keyof Settings>([
  ['spark.sql.ansi.enabled', 'ansi'],
  ['spark.sql.files.maxPartitionBytes', 'splitBytes'],
  ['percik.shuffle.partitionRows', 'shuffleRows'],
  ['percik.join.broadcastRows', 'broadcastRows'],
  ['percik.optimizer.enabled', 'optimize'],
  ['percik.executor.timeoutSeconds', 'executorTimeout'],
]);

const LARGEST_SIZE = 2 ** 28;

export function settingNamed(key: string): keyof Settings {
  const setting = KEYS.get(key);
  if (setting) return setting;
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no setting "${key}". ${suggest(String(key), [...KEYS.keys()])}`,
  );
}

export function withSetting(settings: Settings, key: string, value: unknown): Settings {
  const setting = settingNamed(key);
  const isSwitch = typeof settings[setting] === 'boolean';
  const parsed = isSwitch ? parseSwitch(String(value)) : parseSize(String(value));
  if (parsed !== undefined) return { ...settings, [setting]: parsed };
  const wanted = isSwitch ? 'true or false' : `a whole number from 1 to ${LARGEST_SIZE}`;
  throw new PercikError(
    'INVALID_ARGUMENT',
    `The setting "${key}" cannot be "${String(value)}". Give ${wanted}.`,
  );
}

function parseSwitch(text: string): boolean | undefined {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
}

function parseSize(text: string): number | undefined {
  const [, digits, unit] = /^(\d+)([km]?)b?$/.exec(text.toLowerCase()) ?? [];
  const size = Number(digits) * 1024 ** ['', 'k', 'm'].indexOf(unit);
  return size >= 1 && size <= LARGEST_SIZE ? size : undefined;
}
