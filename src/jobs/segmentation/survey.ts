import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import type { Surveyed } from '../job.ts';
import { areEdges } from './edges.ts';
import type { Edges } from './edges.ts';
import { guessParts } from './guess/index.ts';
import type { Part } from './guess/index.ts';
import { sampledColumns } from './guess/sample.ts';

export const MEASURES = ['Recency', 'Frequency', 'Monetary'] as const;
export type Measure = (typeof MEASURES)[number];

export interface SegmentationSettings {
  readonly customer: string;
  /** Empty if each row is a purchase of its own. */
  readonly invoice: string;
  readonly date: string;
  /** Empty if `price` is the amount of the whole row. */
  readonly quantity: string;
  readonly price: string;
  readonly keepReturns: boolean;
  /** Whether a blank in any column makes a row incomplete, or only one in a column above. */
  readonly wholeRows: boolean;
  /** A measure that is left out is cut at its quartiles. */
  readonly edges: Partial<Record<Measure, Edges>>;
  readonly ks: readonly number[];
}

/** The columns that could play each part. */
export interface SegmentationSurvey {
  readonly keys: readonly string[];
  readonly dates: readonly string[];
  readonly numbers: readonly string[];
}

export const MOST_CLUSTERS = 8;

export async function surveySegmentation(
  table: DataFrame,
  wanted: Partial<SegmentationSettings>,
  options?: JobOptions,
): Promise<Surveyed<SegmentationSurvey, SegmentationSettings>> {
  const rows = await table.count(options);
  if (rows === 0) {
    throw new PercikError(
      'EMPTY_DATA',
      'This job needs a table of purchases, but this one has no rows. Choose another, or check on the Data page how it was read.',
    );
  }
  const columns = await sampledColumns(table, rows, options);
  const { parts, doubts } = guessParts(columns);
  const namesOfKind = (...kinds: string[]): string[] =>
    columns
      .filter(({ kind, present }) => kinds.includes(kind) && present > 0)
      .map(({ name }) => name);
  const survey = {
    keys: namesOfKind('text', 'number'),
    dates: namesOfKind('date'),
    numbers: namesOfKind('number'),
  };
  const choose = (part: Part, among: readonly string[]): string =>
    among.find((name) => name === wanted[part]) ?? parts[part];
  const ks = [wanted.ks]
    .flat()
    .filter((k) => Number.isInteger(k) && Number(k) >= 2 && Number(k) <= MOST_CLUSTERS) as number[];
  const price = choose('price', survey.numbers);
  const customer = choose('customer', survey.keys);
  // A guess gives way where its column was asked for in another part.
  const chooseOptional = (part: Part, among: readonly string[]): string => {
    const name = choose(part, ['', ...among]);
    return name !== wanted[part] && (name === price || name === customer) ? '' : name;
  };
  const settings = {
    customer,
    invoice: chooseOptional('invoice', survey.keys),
    date: choose('date', survey.dates),
    quantity: chooseOptional('quantity', survey.numbers),
    price,
    keepReturns: wanted.keepReturns !== false,
    wholeRows: wanted.wholeRows === true,
    edges: Object.fromEntries(
      MEASURES.flatMap((measure) =>
        areEdges(wanted.edges?.[measure]) ? [[measure, wanted.edges[measure]]] : [],
      ),
    ),
    ks: ks.length > 0 ? [...new Set(ks)].sort() : [3, 4, 5],
  };
  return { survey, settings, doubts };
}

/** One column in two parts would give a result that only looks right. */
export function questionOf(settings: SegmentationSettings): string | undefined {
  if (settings.invoice === settings.customer)
    return `"${settings.customer}" is both the Customer and the Invoice, so everyone would have one purchase. Change one of them.`;
  if (settings.quantity === settings.price)
    return `"${settings.price}" is both the Quantity and the Unit price, so it would be multiplied by itself. Change one of them.`;
  return undefined;
}
