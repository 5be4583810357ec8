import { columnOf } from '../../columns/build.ts';
import { MersenneTwister } from '../../compute/random/mersenne-twister.ts';
import { XorShiftRandom } from '../../compute/random/xorshift.ts';
import { ArgumentError, castTo, widerType } from '../../expressions/coerce.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { decimalParts, isDecimal, isFloating } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { uuidText } from '../../types/values/uuid.ts';
import { constantOf, define, family } from '../define.ts';
import { settledSeed } from '../positional.ts';

/** `start` is given the partition's seed, which is the call's last argument plus its number. */
function drawingTexts(start: (seed: bigint, args: readonly Expr[]) => () => string): Evaluator {
  return ({ args }, { length, partition }) => {
    const seed = constantOf<bigint>(args[args.length - 1], 'seed') + BigInt(partition);
    return columnOf('string', Array.from({ length }, start(seed, args)));
  };
}

const RANDOM_TEXT = { positional: true, returns: 'string', nullable: false } as const;

export const uuid = define({
  ...RANDOM_TEXT,
  name: 'uuid',
  doc: "A random UUID, as text. With a seed, Spark's.",
  params: ['seed? long'],
  coerce: ([seed]) => [settledSeed(seed)],
  format: () => 'uuid()',
  evaluate: drawingTexts((seed) => {
    const random = new MersenneTwister(seed);
    const bytes = new Uint8Array(16);
    const view = new DataView(bytes.buffer);
    return () => {
      for (let at = 0; at < bytes.length; at += 4) view.setInt32(at, random.nextInt());
      // These bits say that it is of version 4.
      bytes[6] = (bytes[6] & 0x0f) | 0x40;
      bytes[8] = (bytes[8] & 0x3f) | 0x80;
      return uuidText(bytes);
    };
  }),
});

const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function lengthOf([length]: readonly Expr[]): number {
  return constantOf<number | null>(length, 'length') ?? 0;
}

export const randstr = define({
  ...RANDOM_TEXT,
  name: 'randstr',
  doc: "So many random letters and digits. With a seed, Spark's.",
  params: ['length integer', 'seed? long'],
  coerce: (args) => {
    if (lengthOf(args) < 0) throw new ArgumentError('its length is negative. Give 0 or more.');
    return [literal(lengthOf(args), 'integer'), settledSeed(args[1])];
  },
  evaluate: drawingTexts((seed, args) => {
    const random = new XorShiftRandom(seed);
    const length = lengthOf(args);
    const letter = (): string => ALPHABET[Math.abs(random.nextInt() % ALPHABET.length)];
    return () => Array.from({ length }, letter).join('');
  }),
});

/** Spark takes the type of one of the bounds, where a type that holds both might be a third. */
function uniformType(a: DataType, b: DataType): DataType {
  if (isFloating(a) || isFloating(b)) return a === 'double' || b === 'double' ? 'double' : 'float';
  if (isDecimal(a) && isDecimal(b)) {
    const [first, second] = [a, b].map(decimalParts);
    const holdsOther =
      first.scale >= second.scale &&
      first.precision - first.scale >= second.precision - second.scale;
    return holdsOther ? a : b;
  }
  return [a, b].find(isDecimal) ?? widerType(a, b) ?? a;
}

export const uniform = define({
  name: 'uniform',
  doc: "A random number from `min` up to `max`, which is whole if both are. With a seed, Spark's.",
  params: ['min numeric', 'max numeric', 'seed? long'],
  rewrite: ([min, max, ...seed]) => {
    const least = castTo(min, 'double');
    const width = makeCall('-', [castTo(max, 'double'), least]);
    const drawn = makeCall('+', [least, makeCall('*', [width, makeCall('rand', seed)])]);
    return castTo(drawn, uniformType(min.type, max.type));
  },
});

export const RANDOM_FUNCTIONS = family(uuid, randstr, uniform);
