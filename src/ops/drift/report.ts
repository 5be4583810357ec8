import { checkWhole, invalidArgument } from '../../common/arguments.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { sumOf } from '../../ml/optimize/vector-math.ts';
import {
  categoryCounts,
  evenCounts,
  evenEdges,
  extentOf,
  kindOf,
  quantileCounts,
  ranksOf,
  tally,
} from './compare.ts';
import type { ColumnKind, Extent, Pair } from './compare.ts';
import { ksPValue, sharesOf, stabilityIndex } from './measures.ts';
import { checkTables, MOST_BUCKETS } from './psi.ts';

export interface DriftOptions extends JobOptions {
  /** By default every column of numbers, dates or categories that both tables have. */
  readonly columns?: readonly string[];
  readonly buckets?: number;
  /** The PSI above which a column has drifted; by default 0.1. */
  readonly threshold?: number;
}

/** A measure that cannot be taken is null. */
export interface ColumnDrift {
  readonly column: string;
  readonly kind: ColumnKind;
  readonly isDrifted: boolean;
  /** Why it counts as drift, or why it could not be judged; empty if all is well. */
  readonly reasons: readonly string[];
  readonly psi: number | null;
  readonly quantilePsi: number | null;
  readonly ks: number | null;
  readonly ksPValue: number | null;
  /** The share of current values outside the reference's range, or in new categories. */
  readonly outside: number | null;
  /** The share of rows with no value, in the reference and now. */
  readonly missing: Pair<number>;
  /** Each bucket's share of either table's values. */
  readonly distribution: readonly {
    readonly label: string;
    readonly reference: number;
    readonly current: number;
  }[];
}

export interface DriftReport {
  readonly isDrifted: boolean;
  /** Those that have drifted first, each group by its larger PSI. */
  readonly columns: readonly ColumnDrift[];
  /** Columns that only one table has, or whose type cannot be compared. */
  readonly skipped: readonly string[];
}

/** With fewer, chance alone gives ten buckets a PSI near 0.1. */
const LEAST_VALUES = 200;
const LARGE_SHARE = 0.05;

type Measures = Pick<
  ColumnDrift,
  'psi' | 'quantilePsi' | 'ks' | 'ksPValue' | 'outside' | 'distribution'
>;

const UNMEASURED: Measures = {
  psi: null,
  quantilePsi: null,
  ks: null,
  ksPValue: null,
  outside: null,
  distribution: [],
};

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function distributionOf(
  labels: readonly string[],
  counts: Pair<readonly number[]>,
): Measures['distribution'] {
  const [reference, current] = counts.map(sharesOf);
  return labels.map((label, i) => ({ label, reference: reference[i], current: current[i] }));
}

async function measureNumbers(
  counts: DataFrame,
  extent: Extent,
  buckets: number,
  show: (edge: number) => string,
  options: JobOptions,
): Promise<Measures> {
  const [edges, ranks] = [
    evenEdges(extent, buckets),
    await ranksOf(counts, extent, buckets, options),
  ];
  const even = await evenCounts(counts, edges, options);
  const beyond = extent.present[1] - sumOf(even[1]);
  // A constant's buckets are wider than its range, so the rows that differ from it are counted.
  const outside =
    extent.distinct > 1
      ? beyond
      : extent.present[1] -
        Number((await counts.filter('n0 > 0 AND value IS NOT NULL').first(options))?.n1);
  const labels = edges.slice(1).map((edge, i) => `${show(edges[i])} to ${show(edge)}`);
  return {
    psi: stabilityIndex(...even, edges[1] - edges[0] || 1),
    quantilePsi: stabilityIndex(...(await quantileCounts(counts, ranks.edges, options))),
    ks: ranks.gap,
    ksPValue: ksPValue(ranks.gap, ...extent.present),
    outside: outside / extent.present[1],
    distribution: distributionOf(beyond > 0 ? [...labels, '(outside)'] : labels, [
      [...even[0], 0],
      [...even[1], beyond],
    ]),
  };
}

/** Why a column's values cannot be judged, if so. */
function doubtAbout(kind: ColumnKind, { present, distinct }: Extent): string | undefined {
  if (present.includes(0))
    return `It has no values in the ${present[0] === 0 ? 'reference' : 'current'} table.`;
  if (Math.min(...present) < LEAST_VALUES)
    return `With under ${LEAST_VALUES} values on a side, drift cannot be told from chance.`;
  return kind === 'category' && distinct > present[0] / 2
    ? 'Most of its values occur once, as IDs do, so they are not judged.'
    : undefined;
}

async function compareColumn(
  tables: Pair<DataFrame>,
  column: string,
  buckets: number,
  threshold: number,
  options: JobOptions,
): Promise<ColumnDrift> {
  const { kind, counts } = tally(tables, column);
  const isTime = /^(date|timestamp)$/.test(tables[0].field(column).type);
  const show = (edge: number): string =>
    isTime ? new Date(1000 * edge).toISOString().slice(0, 10) : String(Number(edge.toPrecision(4)));
  try {
    const extent = await extentOf(counts.cache(), options);
    const { rows, present } = extent;
    let [measures, beyond] = [UNMEASURED, "outside the reference's range"];
    if (!present.includes(0) && kind === 'number')
      measures = await measureNumbers(counts, extent, buckets, show, options);
    else if (!present.includes(0)) {
      const { labels, counts: sides, added } = await categoryCounts(counts, extent, options);
      const outside = added.length > 0 ? sides[1][labels.length - 1] / present[1] : 0;
      measures = {
        ...UNMEASURED,
        psi: stabilityIndex(...sides),
        outside,
        distribution: distributionOf(labels, sides),
      };
      beyond = `in new categories, such as "${added[0]}"`;
    }
    const [psi, quantilePsi, outside] = [
      measures.psi ?? 0,
      measures.quantilePsi ?? 0,
      measures.outside ?? 0,
    ];
    const missing = [0, 1].map((side) => (rows[side] > 0 ? 1 - present[side] / rows[side] : 0)) as [
      number,
      number,
    ];
    const doubt = doubtAbout(kind, extent);
    const findings = [
      !doubt && psi > threshold && `Its PSI is ${psi.toFixed(3)}.`,
      !doubt &&
        psi <= threshold &&
        quantilePsi > threshold &&
        `Its PSI over quantiles is ${quantilePsi.toFixed(3)}.`,
      !doubt && outside > LARGE_SHARE && `${percent(outside)} of its values are ${beyond}.`,
      Math.min(...rows) >= LEAST_VALUES &&
        Math.abs(missing[1] - missing[0]) > 2 * LARGE_SHARE &&
        `Its missing values went from ${percent(missing[0])} to ${percent(missing[1])}.`,
    ].filter((finding) => finding !== false);
    return {
      column,
      kind,
      isDrifted: findings.length > 0,
      reasons: doubt ? [...findings, doubt] : findings,
      ...measures,
      missing,
    };
  } finally {
    counts.unpersist();
  }
}

/** Compares two tables column by column. `docs/operations.md` says what counts as drift. */
export async function driftReport(
  reference: DataFrame,
  current: DataFrame,
  options: DriftOptions = {},
): Promise<DriftReport> {
  checkTables('ops.driftReport', reference, current);
  checkJobOptions('ops.driftReport', options, ['columns', 'buckets', 'threshold']);
  const tables = [reference, current] as const;
  const isShared = (name: string): boolean =>
    tables.every((table) => table.hasColumn(name) && kindOf(table.field(name).type));
  const {
    columns = reference.columns.filter(isShared),
    buckets = 10,
    threshold = 0.1,
    signal,
    onProgress,
  } = options;
  checkWhole('buckets', buckets, 2, MOST_BUCKETS);
  if (typeof threshold !== 'number' || !(threshold > 0))
    throw invalidArgument(
      `threshold cannot be ${String(threshold)}. Give a number above 0, such as 0.1.`,
    );
  if (!Array.isArray(options.columns ?? []) || options.columns?.length === 0)
    throw invalidArgument('columns must be an array of one name or more, such as ["Age"].');
  if (columns.length === 0)
    throw invalidArgument(
      'The two tables have no column of numbers, dates or categories in common. Check their names.',
    );
  const found: ColumnDrift[] = [];
  for (const [i, column] of columns.entries()) {
    onProgress?.({ fraction: i / columns.length, message: `Comparing ${column}` });
    found.push(await compareColumn(tables, column, buckets, threshold, { signal }));
  }
  onProgress?.({ fraction: 1, message: 'Done' });
  const size = ({ psi, quantilePsi }: ColumnDrift): number => Math.max(psi ?? 0, quantilePsi ?? 0);
  return {
    isDrifted: found.some(({ isDrifted }) => isDrifted),
    columns: found.sort((a, b) => Number(b.isDrifted) - Number(a.isDrifted) || size(b) - size(a)),
    skipped: options.columns
      ? []
      : [...new Set(tables.flatMap((table) => table.columns))].filter((name) => !isShared(name)),
  };
}
