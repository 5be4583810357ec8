// Records Spark's answers for the first cases: `npm run record:regex`.
import { writeFileSync } from 'node:fs';
import { askSpark } from './ask.js';
import { regexCases } from './cases.js';

const lines = askSpark(regexCases(400)).map((rows) => JSON.stringify(rows));
writeFileSync('tests/spark/fixtures/regex-cases.json', `[\n${lines.join(',\n')}\n]\n`);
