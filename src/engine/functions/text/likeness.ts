import { byRow } from '../../expressions/evaluators.ts';
import { define, family } from '../define.ts';

/** The digit of each letter from A to Z. A vowel has 0, and H and W, which are passed over, a dash. */
const SOUNDS = '0123012-02245501262301-202';

function soundOf(letter: string): string | undefined {
  return /[a-z]/i.test(letter) ? SOUNDS[parseInt(letter, 36) - 10] : undefined;
}

export const soundex = define({
  name: 'soundex',
  doc: 'A code of four characters that English names share if they sound alike.',
  params: ['col string'],
  evaluate: byRow((text: string) => {
    let last = soundOf(text.charAt(0));
    if (last === undefined) return text;
    let code = text[0].toUpperCase();
    for (const letter of text.slice(1)) {
      const sound = soundOf(letter) ?? '0';
      if (sound === '-') continue;
      if (sound !== '0' && sound !== last) code += sound;
      last = sound;
    }
    return code.padEnd(4, '0').slice(0, 4);
  }),
});

function jaro(shorter: string[], longer: string[]): number {
  const reach = Math.max(Math.floor(longer.length / 2) - 1, 0);
  const taken = new Uint8Array(longer.length);
  const common = shorter.filter((letter, i) => {
    const end = Math.min(i + reach + 1, longer.length);
    for (let at = Math.max(i - reach, 0); at < end; at++) {
      if (taken[at] || longer[at] !== letter) continue;
      taken[at] = 1;
      return true;
    }
    return false;
  });
  const count = common.length;
  if (count === 0) return 0;
  const inOtherOrder = longer.filter((_, at) => taken[at]);
  const swaps = common.filter((letter, i) => letter !== inOtherOrder[i]).length / 2;
  return (count / shorter.length + count / longer.length + (count - swaps) / count) / 3;
}

export const jaro_winkler_similarity = define({
  name: 'jaro_winkler_similarity',
  doc: 'How alike two texts are, from 0 to 1, with more weight on how they start.',
  params: ['left string', 'right string'],
  returns: 'double',
  nullable: true,
  evaluate: byRow((left: string, right: string) => {
    if (left === right) return 1;
    // Here Spark counts UTF-16 units.
    const [shorter, longer] = [left.split(''), right.split('')].sort((a, b) => a.length - b.length);
    const likeness = jaro(shorter, longer);
    let shared = 0;
    while (shared < 4 && shorter[shared] === longer[shared]) shared++;
    return likeness + 0.1 * shared * (1 - likeness);
  }),
});

export const luhn_check = define({
  name: 'luhn_check',
  doc: "Whether the text is digits that end in the right check digit, as a bank card's number does.",
  params: ['col string'],
  returns: 'boolean',
  nullable: true,
  evaluate: byRow((text: string) => {
    if (!/^\d+$/.test(text)) return false;
    let sum = 0;
    for (let place = 0; place < text.length; place++) {
      const weighted = Number(text[text.length - 1 - place]) * (1 + (place % 2));
      sum += weighted > 9 ? weighted - 9 : weighted;
    }
    return sum % 10 === 0;
  }),
});

export const LIKENESS_FUNCTIONS = family(soundex, jaro_winkler_similarity, luhn_check);
