import { csvFormat } from 'd3-dsv';
import { ratingRows } from './ratings.js';
import { retailRows } from './retail.js';
import { retentionRows } from './retention.js';
import { reviewRows } from './reviews.js';
import { subscriberRows } from './subscribers.js';

/** The text of each file in public/datasets. */
export const SAMPLES = {
  'synthetic_customers.csv': () => `${csvFormat(retentionRows(2000, 0.42))}\n`,
  'synthetic_invoices.csv': () => `${csvFormat(retailRows(900, 0.7))}\n`,
  'synthetic_reviews.csv': () => `${csvFormat(reviewRows(2000, 0.3))}\n`,
  'synthetic_subscribers.csv': () => `${csvFormat(subscriberRows(4000, 0.6))}\n`,
  'synthetic_ratings.csv': () => `${csvFormat(ratingRows(300, 150, 0.5))}\n`,
};
