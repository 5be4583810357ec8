import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { factsOf, guessColumn } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';

export const MEASURES = ['Recency', 'Frequency', 'Monetary'] as const;
export type Measure = (typeof MEASURES)[number];

/** Three rising values that cut a measure into four scores. Each belongs to the range below it. */
export type Edges = readonly [number, number, number];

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

const CUSTOMER = [
  /^(id)?(customer|cust|client|pelanggan|kunden?|user|member|buyer)(id|no|nr|nummer|number|key|code)?$/,
  /customer|client|pelanggan|kunde|user|member|buyer|email/,
];
const INVOICE = [
  /^(id|no)?(invoice|order|transaction|receipt|faktur|transaksi|rechnungs?|bill)(id|no|nr|nummer|number|key|code)?$/,
];
const DATE = [/(invoice|order|transaction|purchase)(date|time)/, /date|tanggal|datum/, /./];
const QUANTITY = [/^(quantity|qty|units|jumlah|menge|anzahl)$/, /quantity|qty/];
const UNIT_PRICE = [/unitprice|^price$|^harga(satuan)?$|^(einzel)?preis$/, /price(?<!totalprice)/];
const AMOUNT = [/amount|total|revenue|sales|value|spend|omzet|betrag|umsatz/, /price|harga|preis/];

export function areEdges(edges: unknown): edges is Edges {
  return (
    Array.isArray(edges) &&
    edges.length === 3 &&
    edges.every((edge, i) => Number.isFinite(edge) && edge >= (edges[i - 1] ?? edge))
  );
}

export async function surveySegmentation(
  table: DataFrame,
  wanted: Partial<SegmentationSettings>,
  options?: JobOptions,
): Promise<{ survey: SegmentationSurvey; settings: SegmentationSettings }> {
  const { rows, columns } = await factsOf(table, options);
  const ofKind = (...kinds: string[]): ColumnFacts[] =>
    columns.filter(({ kind, present }) => kinds.includes(kind) && present > 0);
  const [keys, dates, numbers] = [ofKind('text', 'number'), ofKind('date'), ofKind('number')];
  if (rows === 0 || dates.length === 0 || numbers.length === 0) {
    throw new PercikError(
      rows === 0 ? 'EMPTY_DATA' : 'TYPE_MISMATCH',
      `This job needs a table of purchases, but this one has no ${rows === 0 ? 'rows' : dates.length === 0 ? 'column of dates' : 'column of numbers'}. ` +
        `Choose another, or check on the Data page how it was read.`,
    );
  }
  const names = (facts: readonly ColumnFacts[]): string[] => facts.map(({ name }) => name);
  const survey = { keys: names(keys), dates: names(dates), numbers: names(numbers) };
  const choose = (given: string | undefined, among: readonly string[], guess: string): string =>
    among.find((name) => name === given) ?? guess;
  const [quantity, unitPrice] = [guessColumn(numbers, QUANTITY), guessColumn(numbers, UNIT_PRICE)];
  const amount =
    guessColumn(numbers, AMOUNT) ??
    (numbers.findLast(({ isWhole }) => !isWhole) ?? numbers[numbers.length - 1]).name;
  const ks = [wanted.ks]
    .flat()
    .filter((k) => Number.isInteger(k) && Number(k) >= 2 && Number(k) <= MOST_CLUSTERS) as number[];
  const settings = {
    customer: choose(wanted.customer, survey.keys, guessColumn(keys, CUSTOMER) ?? keys[0].name),
    invoice: choose(wanted.invoice, ['', ...survey.keys], guessColumn(keys, INVOICE) ?? ''),
    date: choose(wanted.date, survey.dates, guessColumn(dates, DATE) ?? dates[0].name),
    quantity: choose(wanted.quantity, ['', ...survey.numbers], (unitPrice && quantity) ?? ''),
    price: choose(wanted.price, survey.numbers, (quantity && unitPrice) ?? amount),
    keepReturns: wanted.keepReturns !== false,
    // A column that is mostly blank, such as a comment, must not cost most of the rows.
    wholeRows:
      typeof wanted.wholeRows === 'boolean'
        ? wanted.wholeRows
        : columns.every(
            ({ present }) => present >= 0.7 * Math.max(...columns.map((other) => other.present)),
          ),
    edges: Object.fromEntries(
      MEASURES.flatMap((measure) =>
        areEdges(wanted.edges?.[measure]) ? [[measure, wanted.edges[measure]]] : [],
      ),
    ),
    ks: ks.length > 0 ? [...new Set(ks)].sort() : [3, 4, 5],
  };
  return { survey, settings };
}
