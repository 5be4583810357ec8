import { clamp, draws } from './random.js';

const TASTES = 3;

/** Ratings that follow from a few hidden tastes, with noise. Low ids are the popular films. */
export function ratingRows(users, films, seed) {
  const random = draws(seed);
  const hidden = () => ({
    bias: 0.4 * random.normal(),
    tastes: Array.from({ length: TASTES }, () => 0.65 * random.normal()),
  });
  const catalogue = Array.from({ length: films }, hidden);
  return Array.from({ length: users }, hidden).flatMap((user, i) => {
    const seen = new Set(
      Array.from({ length: random.whole(15, 60) }, () =>
        Math.floor(films * random.uniform() ** 1.6),
      ),
    );
    return [...seen].map((film) => {
      const { bias, tastes } = catalogue[film];
      const liking = tastes.reduce(
        (sum, taste, j) => sum + taste * user.tastes[j],
        3.4 + bias + user.bias,
      );
      return {
        userId: i + 1,
        movieId: film + 1,
        rating: clamp(Math.round(2 * (liking + 0.35 * random.normal())) / 2, 0.5, 5),
      };
    });
  });
}
