import { clamp, draws } from './random.js';

const COLOURS = ['RED', 'BLUE', 'IVORY', 'SAGE', 'COPPER', 'STRIPED', 'FLORAL', 'PLAIN'];
const GOODS = [
  'MUG',
  'LANTERN',
  'TEA TOWEL',
  'CANDLE, SMALL',
  'NOTEBOOK',
  'TIN',
  'FRAME 7"',
  'BASKET',
  'APRON',
  'CLOCK',
];
const ABROAD = ['Germany', 'France', 'Spain', 'Netherlands', 'Portugal', 'Australia'];
const [FIRST_DAY, DAYS] = [Date.UTC(2023, 11, 1), 373];

/** How many of each kind there are, how often they order, and how many days ago they stopped. */
const KINDS = [
  { share: 0.06, orders: [9, 24], idle: [0, 12], size: 2.2 },
  { share: 0.5, orders: [2, 6], idle: [0, 65], size: 1 },
  { share: 0.24, orders: [1, 4], idle: [110, 200], size: 0.9 },
  { share: 0.2, orders: [1, 2], idle: [250, 365], size: 0.7 },
];

function stamp(minutes) {
  const date = new Date(FIRST_DAY + minutes * 60_000);
  const clock = `${date.getUTCHours()}:${String(date.getUTCMinutes()).padStart(2, '0')}`;
  return `${date.getUTCMonth() + 1}/${date.getUTCDate()}/${date.getUTCFullYear()} ${clock}`;
}

/** A year of a shop's invoice lines, with returns, guests who have no ID, and a few blanks. */
export function retailRows(customers, seed) {
  const { normal, whole, chance, pick, uniform } = draws(seed);
  const products = COLOURS.flatMap((colour, i) =>
    GOODS.map((good, j) => ({
      code: `${21000 + 37 * j}${'ABCDEFGH'[i]}`,
      name: `${colour} ${good}`,
      price: Number(clamp(Math.exp(1.2 + 0.7 * normal()), 0.39, 40).toFixed(2)),
    })),
  );
  const invoices = [];
  for (let customer = 0; customer < customers; customer++) {
    let rest = uniform();
    const kind = KINDS.find(({ share }) => (rest -= share) < 0) ?? KINDS[0];
    const id = chance(0.08) ? null : 12001 + customer;
    const country = chance(0.85) ? 'United Kingdom' : pick(ABROAD);
    const lastDay = DAYS - whole(...kind.idle);
    for (let order = whole(...kind.orders); order > 0; order--) {
      const minutes = (order === 1 ? lastDay : whole(0, lastDay)) * 1440 + whole(8 * 60, 19 * 60);
      invoices.push({ id, country, minutes, size: kind.size, isReturn: order > 1 && chance(0.07) });
    }
  }
  return invoices
    .sort((a, b) => a.minutes - b.minutes)
    .flatMap(({ id, country, minutes, size, isReturn }, index) =>
      Array.from({ length: isReturn ? 1 : whole(1, 5) }, () => {
        const { code, name, price } = pick(products);
        return {
          InvoiceNo: `${isReturn ? 'C' : ''}${700001 + index}`,
          StockCode: code,
          Description: chance(0.003) ? null : name,
          Quantity: (isReturn ? -1 : 1) * Math.ceil(size * Math.exp(2.2 + 0.8 * normal())),
          InvoiceDate: stamp(minutes),
          UnitPrice: price,
          CustomerID: id,
          Country: country,
        };
      }),
    );
}
