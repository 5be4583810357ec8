function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Runs the contestants in turn, round after round, so that a slow spell hurts them alike. */
export async function race(contestants, rounds = 5) {
  const times = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  const answers = {};
  // Round 0 warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contestants)) {
      const start = performance.now();
      answers[name] = await run();
      if (round > 0) times[name].push(performance.now() - start);
    }
  }
  const [first, ...others] = Object.values(answers).map((answer) =>
    [answer].flat(Infinity).map(Number),
  );
  const agrees = (other) =>
    other.length === first.length &&
    other.every((value, i) => Math.abs(value - first[i]) <= 1e-9 * Math.abs(value));
  if (!others.every(agrees))
    throw new Error(`The answers differ: ${[first, ...others].join(' against ')}`);
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
