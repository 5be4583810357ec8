import { invalidArgument } from '../../../common/arguments.ts';
import { decimalOf, MAX_PRECISION } from '../../types/data-type.ts';
import type { DecimalType } from '../../types/data-type.ts';

const FORMAT = /^(S|MI)?(\$)?((?:[09]+,)*[09]+)?(?:\.([09]*))?(S|MI|PR)?$/;

const SIGN_PATTERNS: Readonly<Record<string, string>> = { S: '[+-]?', MI: '-?', PR: '>?' };

/** A format such as `S$9,999.00`, by which `to_number` reads and `to_char` writes. */
export class DigitFormat {
  /** Holds every number that the format can show. */
  readonly type: DecimalType;
  readonly #leadingSign: string;
  readonly #trailingSign: string;
  readonly #currency: string;
  /** The runs of digits before the point. One that starts with 0 is filled with zeros. */
  readonly #groups: string[];
  readonly #wholeDigits: number;
  readonly #places: number;
  readonly #hasPoint: boolean;
  readonly #pattern: RegExp;

  constructor(readonly source: string) {
    const plain = source.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
    const [, leading = '', currency = '', whole = '', fraction, trailing = '']: (
      string | undefined
    )[] = FORMAT.exec(plain) ?? [];
    this.#leadingSign = leading;
    this.#trailingSign = trailing;
    this.#currency = currency;
    this.#groups = whole.split(',');
    this.#wholeDigits = this.#groups.join('').length;
    this.#places = fraction?.length ?? 0;
    this.#hasPoint = fraction !== undefined;
    const precision = this.#wholeDigits + this.#places;
    if (precision === 0 || precision > MAX_PRECISION || (leading && leading === trailing)) {
      throw invalidArgument(
        `"${source}" is not a number format. Write one such as '9,999.99', with 0 or 9 for each of up to ${MAX_PRECISION} digits. S or MI, and then $, may come before them, and S, MI or PR after.`,
      );
    }
    this.type = decimalOf(precision, this.#places);
    this.#pattern = new RegExp(
      [
        trailing === 'PR' ? '^<?' : '^',
        SIGN_PATTERNS[leading],
        currency && String.raw`\$`,
        whole ? String.raw`([\d,\s]*)` : '()',
        this.#hasPoint ? String.raw`(?:\.([\d\s]*))?` : '',
        SIGN_PATTERNS[trailing],
        '$',
      ].join(''),
    );
  }

  /** The unscaled number, or null for a text that does not fit. */
  read(text: string): bigint | null {
    const match = this.#pattern.exec(text);
    if (!match || text.startsWith('<') !== text.endsWith('>')) return null;
    const [whole, fraction] = [match[1], match[2] ?? ''].map((part) => part.replace(/\s/g, ''));
    const groups = whole.split(',');
    const missing = this.#groups.length - groups.length;
    const fits = this.#groups.every((slots, i) => {
      const count = groups[i - missing]?.length ?? 0;
      return slots.startsWith('0') ? count === slots.length : count <= slots.length;
    });
    const digits = groups.join('');
    if (!fits || missing < 0 || fraction.length > this.#places || digits + fraction === '')
      return null;
    const size = BigInt(digits + fraction.padEnd(this.#places, '0'));
    // Each minus, and the brackets, turn the sign.
    return (text.match(/[->]/g)?.length ?? 0) % 2 ? -size : size;
  }

  /** From a plain decimal text. One with more digits than the format, on either side, is shown as `#`. */
  write(number: string): string {
    const isNegative = number.startsWith('-');
    const minus = isNegative ? '-' : '';
    const signs: Record<string, string> = { S: minus || '+', MI: minus, PR: isNegative ? '>' : '' };
    const opening = signs.PR && this.#trailingSign === 'PR' ? '<' : '';
    const before = opening + (signs[this.#leadingSign] ?? '');
    const blank = this.#leadingSign === 'MI' && !isNegative ? ' ' : '';
    const digits = this.#currency + this.#digitsOf(number, before === '' || this.#currency !== '');
    // A sign stands next to the digits, inside any spaces.
    const signed = blank + digits.replace(/^ */, (spaces) => spaces + before);
    const after = signs[this.#trailingSign];
    if (after)
      return signed.trimEnd() + after + ' '.repeat(signed.length - signed.trimEnd().length);
    return signed + ' '.repeat({ MI: 1, PR: 2 }[this.#trailingSign] ?? 0);
  }

  /** Spark writes no zero between a sign and the point, so the caller says whether to write one. */
  #digitsOf(number: string, writesZero: boolean): string {
    const [, whole, fraction = ''] = /^-?0*(\d*)(?:\.(\d*?)0*)?$/.exec(number) ?? [];
    const fits = whole.length <= this.#wholeDigits && fraction.length <= this.#places;
    const shown =
      whole === '' && writesZero && this.#hasPoint && this.#wholeDigits > 0 ? '0' : whole;
    let rest = fits ? shown.padStart(this.#wholeDigits) : '#'.repeat(this.#wholeDigits);
    let text = '';
    for (const slots of this.#groups) {
      if (text) text += /\d$/.test(text) ? ',' : ' ';
      const group = rest.slice(0, slots.length);
      text += slots.startsWith('0') ? group.replaceAll(' ', '0') : group;
      rest = rest.slice(slots.length);
    }
    if (this.#places === 0) return this.#hasPoint ? `${text} ` : text;
    return `${text}.${fits ? fraction.padEnd(this.#places, '0') : '#'.repeat(this.#places)}`;
  }
}
