import { PercikError } from '../../../index.ts';
import type { Doubt } from '../../job.ts';
import { guessCustomer, guessDate, guessInvoice } from './keys.ts';
import { guessMoney } from './money.ts';
import { mentions, saysOnly } from './names.ts';
import type { Sampled } from './sample.ts';

export type Part = 'customer' | 'invoice' | 'date' | 'quantity' | 'price';

function lacking(what: string): PercikError {
  return new PercikError(
    'TYPE_MISMATCH',
    `This job needs a table of purchases, but this one has no ${what}. ` +
      `Choose another, or check on the Data page how it was read.`,
  );
}

/** Money that was read as text cannot be chosen, and is the likely reason for an unsure amount. */
function unreadMoney(columns: readonly Sampled[]): string {
  const unread = columns.find(
    (column) =>
      column.kind === 'text' &&
      (mentions(column, 'price') || saysOnly(column, 'sum', 'total', 'quantity')),
  );
  return unread ? ` "${unread.name}" was read as text: see how on the Data page.` : '';
}

/** The column for each part, or an empty name for none, from the columns' names and values. */
export function guessParts(sampled: readonly Sampled[]): {
  parts: Record<Part, string>;
  doubts: Doubt[];
} {
  const columns = sampled.filter(({ present }) => present > 0);
  const dates = columns.filter(({ kind }) => kind === 'date');
  const numbers = columns.filter(({ kind }) => kind === 'number');
  if (dates.length === 0) throw lacking('column of dates');
  if (numbers.length === 0) throw lacking('column of numbers');

  const money = guessMoney(numbers);
  const keys = columns.filter((column) => column.kind !== 'date' && column !== money.price);
  if (keys.length === 0) throw lacking('column that could tell its customers apart');
  const unused = keys.filter((key) => key !== money.quantity);
  const customer = guessCustomer(
    unused.length > 0 ? unused : keys,
    guessDate(dates).column,
    money.price,
  );
  const date = guessDate(dates, customer.column);
  const invoice = guessInvoice(
    unused.filter((key) => key !== customer.column),
    customer.column,
    date.column,
  );

  const parts = {
    customer: customer.column.name,
    invoice: invoice.column?.name ?? '',
    date: date.column.name,
    quantity: money.quantity === customer.column ? '' : (money.quantity?.name ?? ''),
    price: money.price.name,
  };
  const reasons: [Part, string | undefined][] = [
    ['customer', customer.doubt],
    ['invoice', invoice.doubt],
    ['date', date.doubt],
    [parts.quantity ? 'quantity' : 'price', money.doubt && money.doubt + unreadMoney(columns)],
  ];
  const doubts = reasons.flatMap(([setting, why]) =>
    why ? [{ setting, value: parts[setting], why }] : [],
  );
  return { parts, doubts };
}
