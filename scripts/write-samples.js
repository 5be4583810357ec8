import { writeFileSync } from 'node:fs';
import { SAMPLES } from './samples/index.js';

for (const [name, make] of Object.entries(SAMPLES))
  writeFileSync(`public/datasets/${name}`, make());
