const time = ({ millis, spread }) =>
  `${millis >= 10_000 ? `${(millis / 1000).toFixed(1)} s` : `${millis.toFixed(millis < 10 ? 1 : 0)} ms`}${spread ? ` ±${(100 * spread).toFixed(0)}%` : ''}`;

/** Prints each line as it comes, and then how much faster Percik is than each peer, by geometric mean. */
export async function report(lines) {
  const ratios = {};
  for await (const line of lines) {
    const { work, millis, peers = {}, peakBytes, note } = line;
    const against = Object.entries(peers).map(([name, peer]) => {
      (ratios[name] ??= []).push(peer.millis / millis);
      return `${name} ${time(peer)}: ${(peer.millis / millis).toFixed(2)}×`;
    });
    const rest = [peakBytes && `peak ${(peakBytes / 1e9).toFixed(2)} GB`, ...against, note].filter(
      Boolean,
    );
    console.log(`${work.padEnd(52)}${time(line).padEnd(16)}${rest.join('   ')}`);
  }
  for (const [name, all] of Object.entries(ratios).filter(([, { length }]) => length > 1)) {
    const mean = Math.exp(all.reduce((sum, ratio) => sum + Math.log(ratio), 0) / all.length);
    console.log(
      `  Against ${name}: ${mean.toFixed(2)}× by geometric mean, and ${Math.min(...all).toFixed(2)}× at worst`,
    );
  }
}
