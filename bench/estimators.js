import { baskets, documents, generated, measurements } from './data.js';
import { FIT_TOLERANCE, python } from './engine.js';
import { CASES } from './estimator-cases.js';
import { timedInPage } from './in-page.js';
import { isAlone, ROUNDS } from './settings.js';
import { checkAgreement } from './timing.js';

/** The estimators that no job uses, on tables of a size that a course would give. */
export async function* raceEstimators() {
  const files = [
    generated('measurements-100000.csv', 100_000, measurements()),
    generated('baskets.txt', 100_000, baskets(2000)),
    generated('documents-10000.txt', 10_000, documents()),
  ];
  const printed = isAlone ? [] : python('bench/estimators.py', JSON.stringify(CASES), ...files);
  const theirs = printed.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  for await (const line of timedInPage('timeEstimators', files, CASES, ROUNDS)) {
    const PySpark = theirs.shift();
    if (PySpark) checkAgreement(line.work, [line.answer, PySpark.answer], FIT_TOLERANCE);
    yield { ...line, peers: PySpark && { PySpark } };
  }
}
