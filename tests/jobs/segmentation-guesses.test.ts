import { expect, test } from 'vitest';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

const PRICES = [3500, 12000, 8000, 45000, 27500, 5000, 99000, 15500];
const scrambled = (i, count) => Math.floor(Math.abs(Math.sin(i + 1)) * 1e6) % count;
const dayAfter = (days) => new Date(Date.UTC(2024, 0, 1 + days));

/** 40 customers with 120 invoices of three lines each, and other things that a shop records. */
const LINES = Array.from({ length: 360 }, (_, line) => {
  const invoice = Math.floor(line / 3);
  const customer = scrambled(invoice, 40);
  const product = scrambled(line + 1000, 64);
  const quantity = 1 + scrambled(line + 2000, 5);
  const price = PRICES[product % 8];
  const day = scrambled(invoice + 3000, 300);
  return {
    line: line + 1,
    invoice: `F${invoice}`,
    invoiceNumber: 50_000 + invoice,
    customer: `K${customer}`,
    customerNumber: 1000 + customer,
    name: `Orang ${customer}`,
    segment: ['a', 'b', 'c'][customer % 3],
    age: 20 + customer,
    born: dayAfter(-9000 - 50 * customer),
    date: dayAfter(day),
    shipped: dayAfter(day + 3),
    product: `P${product}`,
    rating: 1 + scrambled(line + 4000, 5),
    quantity,
    price,
    cost: 0.6 * price,
    total: quantity * price,
    discount: (quantity * price * (line % 3)) / 10,
    net: quantity * price * (1 - (line % 3) / 10),
  };
});

// Each case names its columns and says what they hold. Then come the customer, invoice, date,
// quantity and price that are right, and the settings that must be marked as unsure.
test.each([
  [
    'Row ID=line|Order ID=invoice|Ship Date=shipped|Order Date=date|Customer Segment=segment|Customer Name=name|Customer ID=customer|Sales=net|Quantity=quantity|Profit=cost',
    'Customer ID|Order ID|Order Date||Sales',
    [],
  ],
  [
    'No=line|Tgl Lahir=born|Tgl=date|No. Struk=invoiceNumber|Kode Barang=product|Konsumen=name|Harga Beli=cost|Harga Jual=price|Jml=quantity',
    'Konsumen|No. Struk|Tgl|Jml|Harga Jual',
    [],
  ],
  [
    'id_transaksi=invoice|tanggal=date|id_member=customerNumber|jumlah=total|usia=age',
    'id_member|id_transaksi|tanggal||jumlah',
    [],
  ],
  [
    'Faktur=invoice|Waktu=date|Pelanggan=name|Total Barang=quantity|Diskon=discount|Jumlah Bayar=net',
    'Pelanggan|Faktur|Waktu||Jumlah Bayar',
    [],
  ],
  [
    'ORDERNUMBER=invoiceNumber|QUANTITYORDERED=quantity|PRICEEACH=price|SALES=total|ORDERDATE=date|CUSTOMERNAME=name',
    'CUSTOMERNAME|ORDERNUMBER|ORDERDATE|QUANTITYORDERED|PRICEEACH',
    [],
  ],
  [
    'client=customer|day=date|Number of Items=quantity|Unit Cost=cost|Price per Unit=price|Total Cost=cost|Total Revenue=total',
    'client||day|Number of Items|Price per Unit',
    [],
  ],
  ['buyer=name|when=date|amount=quantity|price=price', 'buyer||when|amount|price', []],
  ['user_id=customerNumber|ts=date|item=age|rating=rating|price=price', 'user_id||ts||price', []],
  [
    'customer=customer|date=date|qty=quantity|unit_price=price|discount=discount|total=net',
    'customer||date||total',
    ['price'],
  ],
  ['customer=customer|date=date|quantity=quantity|price=total', 'customer||date||price', ['price']],
  [
    'a=invoice|b=product|c=born|d=date|e=total|f=price|g=quantity|h=customer|i=segment',
    'h|a|d|g|f',
    ['customer', 'invoice'],
  ],
  [
    'a=invoiceNumber|b=customerNumber|c=date|d=quantity|e=price',
    'b|a|c|d|e',
    ['customer', 'invoice', 'quantity'],
  ],
  [
    'Nota=invoice|Tanggal=date|Nama Barang=product|Nama=name|Banyaknya=quantity|Harga=price',
    'Nama|Nota|Tanggal|Banyaknya|Harga',
    ['customer'],
  ],
])('it guesses the parts of %s', async (columns, right, unsure) => {
  const pairs = columns.split('|').map((column) => column.split('='));
  const rows = LINES.map((line) => Object.fromEntries(pairs.map(([name, of]) => [name, line[of]])));
  const { settings, doubts } = await segmentationJob.survey(spark.createDataFrame(rows), {});
  const { customer, invoice, date, quantity, price } = settings;
  expect([customer, invoice, date, quantity, price].join('|')).toBe(right);
  expect(doubts.map(({ setting }) => setting)).toEqual(unsure);
});

test('one column cannot play two parts', async () => {
  const table = spark.createDataFrame(LINES).select('invoice', 'name', 'date', 'quantity', 'price');
  const { survey, settings } = await segmentationJob.survey(table, { customer: 'invoice' });
  expect(settings.invoice).toBe('');
  expect(segmentationJob.question(survey, settings)).toBeUndefined();
  expect(segmentationJob.question(survey, { ...settings, price: 'quantity' })).toMatch(/by itself/);
});
