import { csvFormat } from 'd3-dsv';
import { retailRows } from './retail.js';
import { retentionRows } from './retention.js';

/** The text of each file in public/datasets. */
export const SAMPLES = {
  'synthetic_customers.csv': () => `${csvFormat(retentionRows(2000, 0.42))}\n`,
  'synthetic_invoices.csv': () => `${csvFormat(retailRows(900, 0.7))}\n`,
};
