// PySpark programs in the tab, beside real PySpark and beside the TypeScript API.
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { openPython } from '../scripts/python-page.js';
import { sparkPython } from '../scripts/python.js';
import { runPySpark } from '../tests/python/support/real-pyspark.js';
import { documents, events, generated, people, unpacked } from './data.js';
import { watchMemory } from './memory.js';
import { FRAME_WORK } from './python-frames.js';
import { isAlone } from './settings.js';
import { checkAgreement, race, summarize } from './timing.js';

/** These come to 50 MB. */
const DOCUMENTS = 133_400;
const EVENTS = 4_000_000;
const FRAME_ROUNDS = 15;

async function withPython(files, work) {
  const python = await openPython();
  try {
    await python.upload(files);
    return await work(python);
  } finally {
    await python.close();
  }
}

/** Runs a program on real PySpark, in a new folder that holds `files`. */
function timeOnSpark(program, files) {
  const python = sparkPython();
  const folder = mkdtempSync(join(tmpdir(), 'percik-'));
  try {
    for (const file of files) copyFileSync(file, join(folder, basename(file)));
    const start = performance.now();
    const printed = runPySpark(python, [resolve(program)], folder);
    return { printed, millis: performance.now() - start };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function datasetsOf(program, datasets) {
  const source = readFileSync(program, 'utf8');
  return readdirSync(datasets)
    .filter((name) => source.includes(basename(name, '.gz')))
    .map((name) => (name.endsWith('.gz') ? unpacked(join(datasets, name)) : join(datasets, name)));
}

/** Each program once on each side, from nothing running: ours starts a browser with a new profile. */
export async function* racePrograms(shared) {
  const folder = join(shared, 'python');
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.out'))) {
    const program = join(folder, name.replace(/\.out$/, '.py'));
    const files = datasetsOf(program, join(shared, 'datasets'));
    const start = performance.now();
    const own = await withPython(files, async (python) => ({
      printed: await python.runFile(program),
      millis: performance.now() - start,
    }));
    const theirs = isAlone ? undefined : timeOnSpark(program, files);
    if (theirs && theirs.printed !== own.printed)
      throw new Error(`${program} prints otherwise on Spark.`);
    yield { work: basename(program), millis: own.millis, peers: theirs ? { PySpark: theirs } : {} };
  }
}

function readRounds(printed) {
  const lines = printed.trim().split('\n');
  const times = lines.slice(1, -1).map((seconds) => 1000 * Number(seconds));
  return { ...summarize(times), counts: lines.at(-1).split(' ') };
}

export async function* raceWordCount() {
  const program = 'bench/word_count.py';
  const files = [generated('documents.txt', DOCUMENTS, documents())];
  const own = readRounds(await withPython(files, (python) => python.runFile(program)));
  // In a run of its own, since reading a process's memory map holds it up.
  const peakBytes = await withPython(files, async (python) => {
    const stopWatching = await watchMemory(python.page.context());
    await python.runFile(program);
    return stopWatching();
  });
  const theirs = isAlone ? undefined : readRounds(timeOnSpark(program, files).printed);
  const work = 'A word count by lambdas on 50 MB, warm';
  if (theirs) checkAgreement(work, [own.counts, theirs.counts]);
  yield { work, ...own, peakBytes, peers: theirs ? { PySpark: theirs } : {} };
}

const READ_IN_PYTHON = `
from pyspark.sql import Window, functions as F
events, people = (
    spark.read.csv(name, header=True, inferSchema=True).cache()
    for name in ("events-${EVENTS}.csv", "people-${EVENTS}.csv")
)`;

const READ_IN_TYPESCRIPT = `(async () => {
  spark.conf.set('percik.read.detect', false);
  const read = async (path) => (await spark.read.csv(path, { header: true, inferSchema: true })).cache();
  window.F = percik.functions;
  window.Window = percik.Window;
  window.events = await read('/data/events-${EVENTS}.csv');
  window.people = await read('/data/people-${EVENTS}.csv');
})()`;

/** Both languages use one cluster, and take turns. */
export async function* raceFrames() {
  const files = [
    generated(`events-${EVENTS}.csv`, EVENTS, events(EVENTS / 4)),
    generated(`people-${EVENTS}.csv`, EVENTS / 4, people()),
  ];
  yield* await withPython(files, async ({ page, run }) => {
    await run(READ_IN_PYTHON);
    await page.evaluate(READ_IN_TYPESCRIPT);
    const lines = [];
    for (const [work, { python, typescript }] of Object.entries(FRAME_WORK)) {
      const contestants = {
        Percik: async () => JSON.parse(await run(`print([list(row) for row in ${python}])`)),
        TypeScript: () => page.evaluate(`(async () => (${typescript}).map(Object.values))()`),
      };
      lines.push(await race(`${work}, from Python`, contestants, FRAME_ROUNDS));
    }
    return lines;
  });
}
