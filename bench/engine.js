import { execFileSync } from 'node:child_process';
import { sparkPython } from '../scripts/python.js';
import { events, generated, measurements, once, people, ratings, wordCounts } from './data.js';
import { inPage, timedInPage } from './in-page.js';
import { isAlone } from './settings.js';
import { checkAgreement, summarize } from './timing.js';

/** Other random draws and other bins keep a peer's model from being quite the same. */
export const FIT_TOLERANCE = 0.03;

const TO_PARQUET = `import sys, pyarrow.csv as csv, pyarrow.parquet as parquet
table = csv.read_csv(sys.argv[1], convert_options=csv.ConvertOptions(strings_can_be_null=True))
parquet.write_table(table, sys.argv[2], row_group_size=122880)`;

export function python(...args) {
  return execFileSync(sparkPython(), args.map(String), { stdio: 'pipe' })
    .toString()
    .trim()
    .split('\n');
}

export function raceQueries(rows, rounds, peers) {
  const csv = generated(`events-${rows}.csv`, rows, events(rows / 4));
  const parquet = once(`events-${rows}.parquet`, (path) => python('-c', TO_PARQUET, csv, path));
  return timedInPage(
    'raceQueries',
    [csv, generated(`people-${rows}.csv`, rows / 4, people()), parquet],
    rounds,
    isAlone ? [] : peers,
  );
}

export async function* raceFits() {
  const files = [
    generated('measurements.csv', 1e6, measurements()),
    generated('counts.libsvm', 5e5, wordCounts(2 ** 18)),
    generated('ratings.csv', 1e6, ratings(20_000, 4000)),
  ];
  const others = {};
  if (!isAlone) {
    for (const [name, peer, rounds] of [
      ['scikit-learn', 'sklearn', 3],
      ["scikit-learn's histograms", 'histograms', 3],
      ['PySpark', 'spark', 1],
    ]) {
      const lines = python('bench/fits.py', peer, rounds, ...files)
        .filter((line) => line.startsWith('{'))
        .map(JSON.parse);
      others[name] = lines.map(({ times, ...line }) => ({ ...line, ...summarize(times) }));
    }
    others['one executor'] = [];
    for await (const line of inPage('timeFits', files, 1, 3)) others['one executor'].push(line);
  }
  for await (const line of inPage('timeFits', files, 2, 3)) {
    const peers = Object.entries(others).flatMap(([name, lines]) =>
      lines.filter(({ work }) => work === line.work).map((same) => [name, same]),
    );
    checkAgreement(
      line.work,
      [line, ...peers.map(([, same]) => same)].map(({ answer }) => answer),
      FIT_TOLERANCE,
    );
    yield { ...line, peers: Object.fromEntries(peers) };
  }
}
