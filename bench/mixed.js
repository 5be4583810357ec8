import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unpacked } from './data.js';
import { timedInPage } from './in-page.js';
import { TABLES } from './mixed-queries.js';
import { isAlone, ROUNDS } from './settings.js';

export function raceMixed(datasets) {
  const files = Object.values(TABLES).map(({ file }) => {
    const path = join(datasets, file);
    return existsSync(path) ? path : unpacked(`${path}.gz`);
  });
  return timedInPage('raceMixed', files, ROUNDS, !isAlone);
}
