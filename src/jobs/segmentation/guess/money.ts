// Which columns tell what a row cost: a quantity and a unit price, or one amount.
import { mentions, saysOnly } from './names.ts';
import { filledShare, numbersIn, ranked } from './sample.ts';
import type { Sampled } from './sample.ts';

export interface MoneyGuess {
  /** Absent if `price` is the amount of the whole row. */
  readonly quantity?: Sampled;
  readonly price: Sampled;
  readonly doubt?: string;
}

interface Pair {
  readonly quantity: Sampled;
  readonly price: Sampled;
}

/** Every three of these are tried as a product, so they must be few. */
const MOST_FACTORS = 10;
const CHECKED_ROWS = 500;

function medianOf(column: Sampled): number {
  const sizes = Float64Array.from(numbersIn(column), Math.abs).sort();
  return sizes[sizes.length >> 1];
}

function isCount(column: Sampled, mostMedian: number): boolean {
  return numbersIn(column).every(Number.isInteger) && medianOf(column) <= mostMedian;
}

function isOtherThing(column: Sampled): boolean {
  if (saysOnly(column, 'id')) return true;
  if (mentions(column, 'total', 'price')) return isAdjustment(column) || isKey(column);
  if (mentions(column, 'quantity')) return mentions(column, 'adjustment');
  if (mentions(column, 'sum')) return mentions(column, 'adjustment', 'trait');
  // "Item" holds a code, and "Items" a count.
  if (saysOnly(column, 'product')) return !/s$/i.test(column.name);
  if (saysOnly(column, 'counted')) return false;
  return (
    mentions(column, 'customer', 'person', 'contact', 'invoice', 'date', 'trait', 'adjustment') ||
    isKey(column)
  );
}

/** "Total discount" is one, but "Total after discount" is not. */
function isAdjustment(column: Sampled): boolean {
  const isQualified = /after|incl|with|setelah|termasuk/i.test(column.name);
  return mentions(column, 'adjustment') && !isQualified;
}

/** "Number of items" is none. */
function isKey(column: Sampled): boolean {
  return mentions(column, 'id') && !/\bof\b|_of_|Of[A-Z]|^num/.test(column.name);
}

function quantityNameScore(column: Sampled): number {
  if (mentions(column, 'price', 'cost')) return 0;
  if (mentions(column, 'quantity')) return 3;
  if (mentions(column, 'counted') && isCount(column, 10_000))
    return mentions(column, 'total') && !isCount(column, 50) ? 0 : 2;
  // "Jumlah" and "amount" mean either a count or a sum of money.
  return mentions(column, 'sum') && !mentions(column, 'total') && isCount(column, 50) ? 1 : 0;
}

function priceNameScore(column: Sampled): number {
  if (/total|jumlah/i.test(column.name)) return 0;
  const isEach = mentions(column, 'each');
  const isBought = /beli|buy|list/i.test(column.name);
  if (mentions(column, 'price')) return (isBought ? 2 : 3) + (isEach ? 0.5 : 0);
  return mentions(column, 'cost') || (isEach && mentions(column, 'total', 'sum')) ? 1 : 0;
}

function amountNameScore(column: Sampled): number {
  if (priceNameScore(column) > 0 || quantityNameScore(column) > 1) return 0;
  if (mentions(column, 'cost')) return 1;
  const isLesser = /sub/i.test(column.name) || mentions(column, 'trait') || isCount(column, 1);
  if (mentions(column, 'total')) return isLesser ? 2 : 3;
  if (mentions(column, 'sum')) return quantityNameScore(column) > 0 ? 0.5 : 3;
  return 0;
}

function bestNamed(
  columns: readonly Sampled[],
  scoreOf: (column: Sampled) => number,
): Sampled | undefined {
  const named = columns.filter((column) => scoreOf(column) > 0);
  return ranked(named, (column) => scoreOf(column) + filledShare(column))[0]?.column;
}

/** Whether in nearly all rows the total is from `least` to `most` times quantity times price. */
function isNear({ quantity, price }: Pair, total: Sampled, least: number, most: number): boolean {
  const ratios = total.values.slice(0, CHECKED_ROWS).flatMap((value, row) => {
    const product = Number(quantity.values[row]) * Number(price.values[row]);
    return value === null || product === 0 ? [] : [Number(value) / product];
  });
  const near = ratios.filter((ratio) => ratio >= least && ratio <= most);
  return ratios.length > 0 && near.length >= 0.95 * ratios.length;
}

function isProduct(pair: Pair, total: Sampled): boolean {
  return isNear(pair, total, 0.995, 1.005);
}

/** Two columns that multiply to a third, whatever their names. The smaller is the quantity. */
function factorsAmong(columns: readonly Sampled[]): Pair | undefined {
  const rising = ranked(
    columns.filter(({ distinct }) => distinct > 1).slice(0, MOST_FACTORS),
    (column) => -medianOf(column),
  ).map(({ column }) => column);
  return rising
    .flatMap((quantity, i) => rising.slice(i + 1).map((price) => ({ quantity, price })))
    .find((pair) =>
      rising.some(
        (total) => total !== pair.quantity && total !== pair.price && isProduct(pair, total),
      ),
    );
}

/** Dividing a row's total by its quantity gives a short list of prices. Dividing a price does not. */
function isAlreadyTotal({ quantity, price }: Pair): boolean {
  const each = price.values.flatMap((value, row) => {
    const count = Number(quantity.values[row]);
    return value === null || count === 0 ? [] : [(Number(value) / count).toFixed(2)];
  });
  return each.length >= 0.9 * price.present && new Set(each).size < 0.6 * price.distinct;
}

/** Money has cents or is in round hundreds, and varies more than numbers given out in turn. */
function moneyValueScore(column: Sampled): number {
  const numbers = numbersIn(column);
  const hasCents = !numbers.every(Number.isInteger);
  const isRound = numbers.every((number) => number % 100 === 0);
  const isSerial = Math.max(...numbers) - Math.min(...numbers) < 1.5 * column.distinct;
  const kind = hasCents || isRound ? 3 : isSerial ? 0 : 2;
  return kind + Math.min(1, Math.log10(1 + medianOf(column)) / 6) + filledShare(column);
}

function timesText({ quantity, price }: Pair): string {
  return `"${quantity.name}" times "${price.name}"`;
}

function withNamedPair(pair: Pair, amount: Sampled | undefined): MoneyGuess {
  const { quantity, price } = pair;
  if (amount && isProduct(pair, amount))
    return filledShare(amount) > Math.min(filledShare(quantity), filledShare(price))
      ? { price: amount }
      : pair;
  if (amount && isNear(pair, amount, 0.3, 1.5))
    return {
      price: amount,
      doubt: `"${amount.name}" is taken as what was spent. It differs from ${timesText(pair)}, perhaps by a discount or a tax.`,
    };
  if (isAlreadyTotal(pair))
    return {
      price,
      doubt: `"${price.name}" is taken as the amount of the whole row, since it seems to be multiplied by "${quantity.name}" already.`,
    };
  const taken = `${timesText(pair)} is taken as what was spent`;
  if (amount) return { ...pair, doubt: `${taken}, but "${amount.name}" says otherwise.` };
  if (priceNameScore(price) < 2)
    return { ...pair, doubt: `${taken}, but "${price.name}" may not be the price of one.` };
  return pair;
}

/** With no name for the amount, and none for one of the two factors at least. */
function byValues(columns: readonly Sampled[], named: Partial<Pair>): MoneyGuess {
  const others = columns.filter((column) => column !== named.quantity);
  const price = named.price ?? ranked(others, moneyValueScore)[0]?.column ?? columns[0];
  const counts = others.filter(
    (column) =>
      column !== price && column.distinct > 1 && isCount(column, 10) && medianOf(column) > 0,
  );
  const quantity = named.quantity ?? ranked(counts, (column) => -medianOf(column))[0]?.column;
  if (quantity && quantity !== price && !isAlreadyTotal({ quantity, price })) {
    const pair = { quantity, price };
    return { ...pair, doubt: `${timesText(pair)} is taken as what was spent, by their values.` };
  }
  if (named.price && !mentions(price, 'each')) return { price };
  const why = named.price ? 'since no quantity was found' : 'since no name plainly says so';
  return { price, doubt: `"${price.name}" is taken as the amount of the whole row, ${why}.` };
}

export function guessMoney(numbers: readonly Sampled[]): MoneyGuess {
  const columns = numbers.filter((column) => !isOtherThing(column));
  if (columns.length === 0) {
    const [{ column: price }] = ranked(numbers, moneyValueScore);
    return { price, doubt: `"${price.name}" is taken as the amount, but may not be money.` };
  }
  const price = bestNamed(columns, priceNameScore);
  const quantity = bestNamed(columns, quantityNameScore);
  const amounts = columns.filter((column) => column !== quantity);
  const amount = bestNamed(amounts, amountNameScore);
  if (quantity && price) return withNamedPair({ quantity, price }, amount);
  if (amount) {
    const rival = amounts.find(
      (other) => other !== amount && amountNameScore(other) === amountNameScore(amount),
    );
    const doubt =
      rival && `"${amount.name}" is taken as what was spent, but it could be "${rival.name}".`;
    return { price: amount, doubt };
  }
  const factors = factorsAmong(columns);
  if (factors) return factors;
  // With no price beside it, a small "amount" is money after all.
  if (quantity && amountNameScore(quantity) > 0) return { price: quantity };
  return byValues(columns, { quantity, price });
}
