/** The median, and half the range as a share of it. */
export function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const millis = sorted[sorted.length >> 1];
  return { millis, spread: (sorted.at(-1) - sorted[0]) / 2 / millis };
}

export function checkAgreement(work, answers, tolerance = 1e-9) {
  const [first, ...others] = answers.map((answer) => [answer].flat(Infinity).map(Number));
  const agrees = (other) =>
    other.length === first.length &&
    other.every((value, i) => Math.abs(value - first[i]) <= tolerance * Math.abs(value));
  if (!others.every(agrees))
    throw new Error(`The answers to "${work}" differ: ${[first, ...others].join(' against ')}`);
}

/**
 * Runs the contestants in turn, round after round, so that a slow spell hurts them alike. One whose
 * result needs reading returns a function for that, which is not timed.
 */
export async function race(work, contestants, rounds = 5, check = checkAgreement) {
  const times = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  const answers = {};
  // Round 0 warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contestants)) {
      const start = performance.now();
      const answer = await run();
      if (round > 0) times[name].push(performance.now() - start);
      answers[name] = typeof answer === 'function' ? await answer() : answer;
    }
  }
  check(work, Object.values(answers));
  const { Percik, ...peers } = Object.fromEntries(
    Object.entries(times).map(([name, all]) => [name, summarize(all)]),
  );
  return { work, ...Percik, peers, answer: answers.Percik };
}
