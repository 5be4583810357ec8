// Which columns tell who bought, on which invoice, and when.
import { mentions, saysOnly } from './names.ts';
import { filledShare, fixedShare, numbersIn, ranked } from './sample.ts';
import type { Guess, Sampled } from './sample.ts';

/** A rival whose score is this near might as well be right. */
const CLOSE = 0.75;
const NEARLY_ALL = 0.9;

function dateNameScore(column: Sampled): number {
  if (mentions(column, 'otherDate')) return -3;
  if (mentions(column, 'invoice', 'sale')) return 3;
  return saysOnly(column, 'date') ? 2 : 0;
}

/** A date that never changes for a customer is of a birth or a joining, not of a purchase. */
export function guessDate(
  dates: readonly Sampled[],
  customer?: Sampled,
): Guess & { column: Sampled } {
  const mostDays = Math.max(...dates.map(({ distinct }) => distinct));
  const [best, rival] = ranked(dates, (date) => {
    const fixed = (customer && fixedShare(customer, date)) ?? 0;
    const variety = date.distinct / mostDays / 2;
    return dateNameScore(date) + 2 * filledShare(date) + variety - (fixed > NEARLY_ALL ? 4 : 0);
  });
  const { column } = best;
  const taken = `"${column.name}" is taken as the date of the purchase`;
  if (dateNameScore(column) < 0)
    return { column, doubt: `${taken}, but its name suggests another date.` };
  if (rival && best.score - rival.score < CLOSE)
    return { column, doubt: `${taken}, but it could be "${rival.column.name}".` };
  return { column };
}

/** The least score of a name that plainly means the customer. */
const PLAIN_NAME = 5;

function customerNameScore(column: Sampled): number {
  if (mentions(column, 'customer', 'person')) {
    if (saysOnly(column, 'customer', 'person', 'id', 'name', 'contact')) {
      const isId = !mentions(column, 'name', 'contact');
      return PLAIN_NAME + Number(isId) + (mentions(column, 'customer') ? 1.5 : 0);
    }
    return mentions(column, 'trait', 'invoice', 'total', 'quantity', 'sum') ? -3 : 3;
  }
  if (mentions(column, 'invoice', 'product', 'trait', 'adjustment')) return -4;
  if (mentions(column, 'total', 'price', 'quantity', 'sum', 'date')) return -4;
  return mentions(column, 'contact') || saysOnly(column, 'name') ? 2 : 0;
}

/** Customers are many, and come back on other days. A product does too, but keeps its price. */
function customerValueScore(column: Sampled, date: Sampled, price: Sampled): number {
  if (!numbersIn(column).every(Number.isInteger)) return -8;
  const comesBack = (fixedShare(column, date) ?? 1) < NEARLY_ALL;
  const keepsPrice = price.distinct > 1 && (fixedShare(column, price) ?? 0) > NEARLY_ALL;
  const isCategory = column.distinct <= 4 && column.present >= 10 * column.distinct;
  return (
    Math.log10(Math.min(column.distinct, 1000)) / 2 +
    2 * filledShare(column) +
    (comesBack ? 2 : 0) -
    (comesBack && keepsPrice ? 1.5 : 0) -
    (isCategory ? 3 : 0)
  );
}

export function guessCustomer(
  keys: readonly Sampled[],
  date: Sampled,
  price: Sampled,
): Guess & { column: Sampled } {
  // An invoice has one customer, and many products.
  const baskets = keys.filter(
    (key) => key.distinct < 0.8 * key.present && (fixedShare(key, date) ?? 0) > NEARLY_ALL,
  );
  const [basket] = baskets.toSorted((a, b) => b.distinct - a.distinct);
  const [best, rival] = ranked(keys, (key) => {
    const variesInBasket = basket && (fixedShare(basket, key) ?? 1) < 0.5;
    return customerNameScore(key) + customerValueScore(key, date, price) - (variesInBasket ? 2 : 0);
  });
  const { column } = best;
  const taken = `"${column.name}" is taken as the customer`;
  if (customerNameScore(column) < PLAIN_NAME)
    return { column, doubt: `${taken} by its values, since no name plainly says so.` };
  if (column.distinct === column.present)
    return { column, doubt: `${taken}, but no value was seen twice, as if nobody came back.` };
  if (rival && best.score - rival.score < CLOSE && rival.column.distinct !== column.distinct)
    return { column, doubt: `${taken}, but it could be "${rival.column.name}".` };
  return { column };
}

function isNamedInvoice(column: Sampled): boolean {
  if (!saysOnly(column, 'invoice', 'sale', 'total', 'id')) return false;
  if (mentions(column, 'id')) return mentions(column, 'invoice', 'sale');
  return saysOnly(column, 'invoice');
}

/** An invoice has one customer and one date. With no such column, each row is a purchase. */
export function guessInvoice(keys: readonly Sampled[], customer: Sampled, date: Sampled): Guess {
  const hasOne = (key: Sampled, other: Sampled): boolean =>
    (fixedShare(key, other) ?? 1) > NEARLY_ALL;
  const groupsRows = (key: Sampled): boolean =>
    key.distinct < 0.95 * key.present && key.distinct > customer.distinct && hasOne(key, customer);
  const candidates = keys.filter(
    (key) =>
      numbersIn(key).every(Number.isInteger) &&
      (isNamedInvoice(key) || (groupsRows(key) && hasOne(key, date))),
  );
  const [best] = ranked(
    candidates,
    (key) =>
      2 * Number(isNamedInvoice(key)) +
      2 * Number(hasOne(key, customer)) +
      Number(groupsRows(key)) +
      2 * filledShare(key),
  );
  if (!best) return {};
  const { column } = best;
  const taken = `"${column.name}" is taken as the invoice`;
  if (!isNamedInvoice(column))
    return { column, doubt: `${taken}, since each of its values has one customer and one date.` };
  if (!hasOne(column, customer))
    return { column, doubt: `${taken}, but different customers share its values.` };
  return { column };
}
