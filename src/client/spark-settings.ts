// Spark's settings that are not among the engine's own. Most only tune it, and are kept and ignored.
import { invalidArgument } from '../common/arguments.ts';
import { unsupported } from '../common/errors.ts';
import { WAREHOUSE } from '../engine/formats/warehouse.ts';
import type { Settings } from '../engine/runtime/settings.ts';

const SHUFFLE_PARTITIONS = 'spark.sql.shuffle.partitions';
const ADAPTIVE = 'spark.sql.adaptive.enabled';
const COALESCES = 'spark.sql.adaptive.coalescePartitions.enabled';
const BROADCAST_THRESHOLD = 'spark.sql.autoBroadcastJoinThreshold';
const OVERWRITE_MODE = 'spark.sql.sources.partitionOverwriteMode';

interface Obeyed {
  readonly fallback: string;
  readonly pattern: RegExp;
  readonly wanted: string;
}

const SWITCHED_ON: Obeyed = {
  fallback: 'true',
  pattern: /^(true|false)$/i,
  wanted: 'true or false',
};

const OBEYED = new Map<string, Obeyed>([
  [
    SHUFFLE_PARTITIONS,
    { fallback: '200', pattern: /^[1-9]\d{0,3}$/, wanted: 'a whole number from 1 to 9999' },
  ],
  [ADAPTIVE, SWITCHED_ON],
  [COALESCES, SWITCHED_ON],
  [
    BROADCAST_THRESHOLD,
    { fallback: '10485760b', pattern: /^-?\d+[kmgt]?b?$/i, wanted: 'a size such as 10MB, or -1' },
  ],
  [
    OVERWRITE_MODE,
    { fallback: 'STATIC', pattern: /^(static|dynamic)$/i, wanted: 'STATIC or DYNAMIC' },
  ],
]);

/** After `spark.sql.`: those that would change answers, with the one value that Percik has. */
const FIXED = new Map(
  Object.entries({
    caseSensitive: 'false',
    'ansi.doubleQuotedIdentifiers': 'false',
    columnNameOfCorruptRecord: '_corrupt_record',
    'decimalOperations.allowPrecisionLoss': 'true',
    'files.ignoreCorruptFiles': 'false',
    'files.ignoreMissingFiles': 'false',
    'function.concatBinaryAsString': 'false',
    'function.eltOutputAsString': 'false',
    groupByAliases: 'true',
    groupByOrdinal: 'true',
    'jsonGenerator.ignoreNullFields': 'true',
    'legacy.sizeOfNull': 'true',
    'legacy.ctePrecedencePolicy': 'CORRECTED',
    mapKeyDedupPolicy: 'EXCEPTION',
    orderByOrdinal: 'true',
    'parquet.binaryAsString': 'false',
    'parser.escapedStringLiterals': 'false',
    'parser.quotedRegexColumnNames': 'false',
    retainGroupColumns: 'true',
    'sources.default': 'parquet',
    'sources.partitionColumnTypeInference.enabled': 'true',
    storeAssignmentPolicy: 'ANSI',
    timestampType: 'TIMESTAMP_LTZ',
  }).map(([key, value]) => [`spark.sql.${key}`, value]),
);

/** Those that programs often read without having set them. */
const IGNORED = new Map([
  ['spark.app.name', 'Percik'],
  ['spark.master', 'local[*]'],
  ['spark.sql.warehouse.dir', WAREHOUSE],
  ['spark.sql.execution.arrow.pyspark.enabled', 'true'],
]);

export const SPARK_KEYS = [...OBEYED.keys(), ...FIXED.keys(), ...IGNORED.keys()];

function fixedValue(key: string): string | undefined {
  return FIXED.get(key) ?? (key.startsWith('spark.sql.legacy.') ? 'false' : undefined);
}

export function sparkDefault(key: string): string | undefined {
  return OBEYED.get(key)?.fallback ?? fixedValue(key) ?? IGNORED.get(key);
}

export function checkSparkSetting(key: string, value: string): void {
  const obeyed = OBEYED.get(key);
  if (obeyed && !obeyed.pattern.test(value))
    throw invalidArgument(`The setting "${key}" cannot be "${value}". Give ${obeyed.wanted}.`);
  const fixed = fixedValue(key);
  if (fixed === undefined || fixed.toLowerCase() === value.toLowerCase()) return;
  throw unsupported(
    `the setting ${key}=${value}`,
    'It would change the answers, so it cannot be ignored. Leave it unset.',
  );
}

/** What the engine is told of them. */
export function obeyedSettings(given: ReadonlyMap<string, string>): Partial<Settings> {
  const valueOf = (key: string): string =>
    (given.get(key) ?? sparkDefault(key) ?? '').toLowerCase();
  const adapts = valueOf(ADAPTIVE) === 'true' && valueOf(COALESCES) === 'true';
  return {
    shufflePartitions: adapts ? undefined : Number(valueOf(SHUFFLE_PARTITIONS)),
    initialPartitions: Number(valueOf(SHUFFLE_PARTITIONS)),
    neverBroadcasts: parseInt(valueOf(BROADCAST_THRESHOLD)) <= 0,
    overwritesDynamically: valueOf(OVERWRITE_MODE) === 'dynamic',
  };
}
