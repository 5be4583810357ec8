import { checkOptions } from '../../common/arguments.ts';
import { seedOrRandom } from '../compute/random/xorshift.ts';

export type Seed = number | bigint;

/** A seed, by itself or by its name. */
export type SeedOption = Seed | { readonly seed?: Seed };

export function seedIn(owner: string, seed?: SeedOption): Seed | undefined {
  if (typeof seed !== 'object' || seed === null) return seed ?? undefined;
  checkOptions(owner, seed, ['seed']);
  return seed.seed;
}

/** One that is left out is drawn now, so that work which is done again gives the same rows. */
export function seedOf(owner: string, seed?: SeedOption): bigint {
  return seedOrRandom(seedIn(owner, seed));
}
