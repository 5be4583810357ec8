interface Cluster {
  readonly customers: number;
  /** Recency, frequency and monetary value. */
  readonly centre: readonly number[];
}

type Level = 'low' | 'average' | 'high';

/** A centre within this share of the customers' mean is not called high or low. */
const MARGIN = 0.2;
const MOST_RECENT_DAYS = 90;
const LEAST_QUIET_DAYS = 60;
const LEAST_LAPSED_DAYS = 180;

const FIGURES = [
  (days: number) => `${days.toFixed(0)} days`,
  (purchases: number) => `${purchases.toFixed(1)} purchases`,
  (spent: number) => `${Math.round(spent).toLocaleString('en')} spent`,
];

function levelOf(value: number, mean: number): Level {
  const margin = MARGIN * Math.abs(mean);
  if (value > mean + margin) return 'high';
  return value < mean - margin ? 'low' : 'average';
}

/** The calendar counts too: in a table of two weeks, nobody has lapsed. */
function recencyWords(days: number, level: Level): string {
  if (level === 'average') return '';
  if (level === 'low') return days <= MOST_RECENT_DAYS ? 'recent' : 'more recent';
  if (days >= LEAST_LAPSED_DAYS) return 'lapsed';
  return days >= LEAST_QUIET_DAYS ? 'quiet' : 'less recent';
}

function frequencyWords(purchases: number, level: Level): string {
  if (purchases < 1 + 1e-9) return 'one-time buyers';
  if (level === 'high' && purchases >= 2) return 'frequent buyers';
  return level === 'low' ? 'occasional buyers' : 'buyers';
}

function spendingWords(spent: number, level: Level): string {
  if (spent <= -0.005) return ', net refunds';
  return level === 'average' || (level === 'high' && spent <= 0) ? '' : `, ${level} spend`;
}

function nameOf(centre: readonly number[], means: readonly number[]): string {
  const [days, purchases, spent] = centre;
  const levels = centre.map((value, j) => levelOf(value, means[j]));
  const who = `${recencyWords(days, levels[0])} ${frequencyWords(purchases, levels[1])}`.trim();
  const name = who + spendingWords(spent, levels[2]);
  return name === 'buyers' ? 'Typical buyers' : name[0].toUpperCase() + name.slice(1);
}

/** Of the measures whose figures tell these centres apart, that in which they differ most. */
function tellingMeasure(twins: readonly Cluster[], means: readonly number[]): number | undefined {
  const valuesOf = (j: number): number[] => twins.map(({ centre }) => centre[j]);
  const spread = (j: number): number =>
    (Math.max(...valuesOf(j)) - Math.min(...valuesOf(j))) / (Math.abs(means[j]) || 1);
  return [...FIGURES.keys()]
    .filter((j) => new Set(valuesOf(j).map(FIGURES[j])).size === twins.length)
    .sort((a, b) => spread(b) - spread(a))[0];
}

/** A different name for each cluster, which says how its centre compares with all the customers' mean. */
export function namesOf(clusters: readonly Cluster[]): string[] {
  const everyone = clusters.reduce((sum, { customers }) => sum + customers, 0);
  const means = FIGURES.map(
    (_, j) =>
      clusters.reduce((sum, { customers, centre }) => sum + customers * centre[j], 0) / everyone,
  );
  const names = clusters.map(({ centre }) => nameOf(centre, means));
  return names.map((name, i) => {
    const twins = clusters.filter((_, other) => names[other] === name);
    if (twins.length === 1) return name;
    const j = tellingMeasure(twins, means);
    return `${name} (${j === undefined ? `cluster ${i}` : FIGURES[j](clusters[i].centre[j])})`;
  });
}
