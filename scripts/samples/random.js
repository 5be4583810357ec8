import { randomLcg, randomNormal } from 'd3-random';

/** Seeded draws, so that a sample is the same file every time. */
export function draws(seed) {
  const uniform = randomLcg(seed);
  const normal = randomNormal.source(uniform)();
  const whole = (least, most) => least + Math.floor(uniform() * (most - least + 1));
  return {
    uniform,
    normal,
    whole,
    chance: (share) => uniform() < share,
    pick: (items) => items[whole(0, items.length - 1)],
  };
}

export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
