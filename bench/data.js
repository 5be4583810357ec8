// Seeded files with nulls and skew. They are written once, and kept in the system's temporary folder.
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { draws } from '../scripts/samples/random.js';

const DATA = join(tmpdir(), 'percik-bench');
const FEATURES = Array.from({ length: 16 }, (_, j) => `x${j}`);

/** `write` gets a path to write to, unless the file or folder is there already. */
export function once(name, write) {
  const path = join(DATA, name);
  if (existsSync(path)) return path;
  mkdirSync(DATA, { recursive: true });
  rmSync(`${path}.part`, { force: true, recursive: true });
  write(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

export function unpacked(gzipped) {
  return once(basename(gzipped, '.gz'), (path) =>
    writeFileSync(path, gunzipSync(readFileSync(gzipped))),
  );
}

export function generated(name, rows, { header, line }) {
  return once(name, (path) => {
    if (header) appendFileSync(path, `${header}\n`);
    for (let start = 0; start < rows; start += 50_000) {
      const lines = Array.from({ length: Math.min(50_000, rows - start) }, (_, i) =>
        line(start + i),
      );
      appendFileSync(path, `${lines.join('\n')}\n`);
    }
  });
}

/** From 0 up to `count`, the low ones far more often. */
const skewed = (uniform, count, power) => Math.floor(count * uniform() ** power);

const COUNTRIES =
  'Indonesia India Brazil Nigeria Germany Japan Mexico Egypt Vietnam Kenya France Peru Chile Ghana Nepal Spain'.split(
    ' ',
  );

export function events(users) {
  const { uniform, chance, whole } = draws(1);
  const [start, unless] = [Date.UTC(2024, 0), (share, value) => (chance(share) ? '' : value)];
  const days = Array.from({ length: 365 }, (_, day) =>
    new Date(start + day * 864e5).toISOString().slice(0, 11).replace('T', ' '),
  );
  const two = (most) => String(whole(0, most)).padStart(2, '0');
  return {
    header: 'id,at,user,country,product,quantity,price',
    line: (id) =>
      `${id},${days[whole(0, 364)]}${two(23)}:${two(59)}:${two(59)},${skewed(uniform, users, 2)},${unless(0.02, COUNTRIES[skewed(uniform, 16, 2)])},` +
      `SKU-${skewed(uniform, 5000, 3)},${unless(0.05, whole(1, 20))},${(uniform() ** 2 * 500).toFixed(2)}`,
  };
}

export function people() {
  const { uniform, whole } = draws(2);
  return {
    header: 'user,segment,age',
    line: (user) => `${user},segment ${skewed(uniform, 8, 2)},${whole(18, 80)}`,
  };
}

/** Sixteen measurements around eight centres, and a label that follows them in part. */
export function measurements() {
  const { normal, whole } = draws(3);
  const centres = Array.from({ length: 8 }, () => FEATURES.map(() => normal()));
  const weights = FEATURES.map(() => normal());
  return {
    header: `${FEATURES},label`,
    line() {
      const row = centres[whole(0, 7)].map((centre) => centre + normal());
      const margin = row.reduce(
        (sum, value, j) => sum + value * weights[j],
        row[0] * row[1] + 2 * normal(),
      );
      return `${row.map((value) => value.toFixed(4))},${Number(margin > 0)}`;
    },
  };
}

export function ratings(users, items) {
  const { uniform, normal, whole } = draws(4);
  return {
    header: 'user,item,rating,time',
    line() {
      const [user, item] = [skewed(uniform, users, 1.3), skewed(uniform, items, 1.5)];
      const liking =
        3 +
        Math.sin(user) * Math.cos(item) +
        Math.cos(3 * user) * Math.sin(7 * item) +
        normal() / 2;
      return `${user},${item},${(Math.round(2 * Math.min(5, Math.max(0.5, liking))) / 2).toFixed(1)},${whole(1e9, 1.7e9)}`;
    },
  };
}

/** Word counts of two kinds of document, in LIBSVM's format. */
export function wordCounts(size) {
  const { uniform, chance, whole } = draws(5);
  return {
    line() {
      const label = Number(chance(0.3));
      const terms = new Set(
        Array.from(
          { length: whole(10, 40) },
          () => 2 * skewed(uniform, size / 2, 5) + 1 + Number(chance(0.45 + label / 10)),
        ),
      );
      return `${label} ${[...terms]
        .sort((a, b) => a - b)
        .map((term) => `${term}:${whole(1, 2)}`)
        .join(' ')}`;
    },
  };
}

export function documents() {
  const { uniform, whole } = draws(6);
  const words = Array.from({ length: 100_000 }, (_, i) =>
    (40 + i * i).toString(36).replace(/\d/g, (digit) => 'aeioustnrl'[digit]),
  );
  return {
    line: () =>
      Array.from({ length: whole(20, 120) }, () => words[skewed(uniform, words.length, 6)]).join(
        ' ',
      ),
  };
}

/** What shoppers bought: a few common products each, and often a pair that go together. */
export function baskets(products) {
  const { uniform, chance, whole } = draws(7);
  return {
    line() {
      const picked = Array.from({ length: whole(2, 14) }, () => skewed(uniform, products, 3));
      const bought = picked.flatMap((product) => (chance(0.4) ? [product, product ^ 1] : product));
      return [...new Set(bought)].map((product) => `SKU-${product}`).join(' ');
    },
  };
}
