// Runs the classic algorithms, and the queries derived from TPC-H, on files far larger than the memory that they are given.
// Arguments name the suites, or the sizes in GB, to run; with none, all are.
import { closeSync, mkdtempSync, openSync, rmSync, statfsSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { documents, events, measurements, ratings } from './data.js';
import { buildPage, inPage } from './in-page.js';
import { report } from './report.js';
import { scaleOr } from './settings.js';
import { runStoredTpch } from './tpch.js';

const BUDGET = '512m';
const PIECE_BYTES = 50e6;
/** The file, and what the hungriest work spills. */
const DISK_PER_BYTE = 4;
const TPCH = 'tpch-stored';
const TPCH_SCALE = scaleOr(3);

const SUITES = {
  measurements: { rows: measurements(), sizes: [1, 3, 5] },
  documents: { rows: documents(), sizes: [1, 3, 5] },
  ratings: { rows: ratings(250_000, 50_000), sizes: [1, 3, 5] },
  events: { rows: events(1e6), sizes: [3], isKeyed: true },
};

/** A piece of generated rows, over and over. Gives where each piece ends. If keyed, each piece has its own users. */
function writeLarge(path, { rows: { header, line }, isKeyed }, bytes) {
  const lines = [];
  for (let size = 0; size < PIECE_BYTES; size += lines.at(-1).length)
    lines.push(`${line(lines.length)}\n`);
  const piece = Buffer.from(
    isKeyed ? lines.join('').replace(/^(.*?,.*?,)/gm, '$1###') : lines.join(''),
  );
  const marks = [];
  for (let at = -1; isKeyed && (at = piece.indexOf('###', at + 1)) >= 0;) marks.push(at);
  const file = openSync(path, 'w');
  const ends = [header ? writeSync(file, `${header}\n`) : 0];
  while (ends.at(-1) < bytes) {
    const number = Buffer.from(String(100 + ends.length));
    for (const at of marks) piece.set(number, at);
    ends.push(ends.at(-1) + writeSync(file, piece));
  }
  closeSync(file);
  return ends;
}

async function* runSuite(name, sizes, folder) {
  const path = join(folder, name === 'documents' ? 'documents.txt' : `${name}.csv`);
  const ends = writeLarge(path, SUITES[name], Math.max(...sizes) * 1e9);
  for (const size of sizes) {
    const bytes = ends.find((end) => end >= size * 1e9);
    for await (const { work, spilled, ...line } of inPage(
      'runAtScale',
      path,
      name,
      bytes,
      BUDGET,
    )) {
      const note = `${((line.millis / bytes) * 1e6).toFixed(1)} s a GB   spilled ${(spilled / 1e9).toFixed(1)} GB`;
      yield { ...line, work: `${size} GB: ${work}`, note };
    }
  }
  rmSync(path);
}

const given = process.argv.slice(2);
const [names, sizes] = [given.filter((word) => isNaN(word)), given.map(Number).filter(Boolean)];
const known = [...Object.keys(SUITES), TPCH];
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose among ${known.join(', ')}.`);

// Sizes alone do not ask for TPC-H, which has a scale instead: about its size in GB as text.
const usual = sizes.length > 0 ? Object.keys(SUITES) : known;
const wanted = names.length > 0 ? names : usual;
function sizesOf(name) {
  if (name === TPCH) return [TPCH_SCALE];
  return sizes.length > 0 ? sizes : SUITES[name].sizes;
}

const needed = DISK_PER_BYTE * Math.max(...wanted.flatMap(sizesOf));
const { bavail, bsize } = statfsSync(tmpdir());
if (bavail * bsize < needed * 1e9)
  throw new Error(
    `This needs ${needed} GB free in ${tmpdir()}, which has ${((bavail * bsize) / 1e9).toFixed(1)}. Free some, or name a smaller size.`,
  );

const folder = mkdtempSync(join(tmpdir(), 'percik-scale-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
await buildPage();
for (const name of wanted)
  await report(
    name === TPCH ? runStoredTpch(TPCH_SCALE, BUDGET) : runSuite(name, sizesOf(name), folder),
  );
