/** The mark before the decimals. The other one, a space or an apostrophe may part the thousands. */
export type DecimalMark = '.' | ',';

export interface WrittenNumber {
  /** As JavaScript would write it. */
  readonly plain: string;
  readonly isWhole: boolean;
  /** A currency or `%`, or nothing. */
  readonly unit: string;
}

const CURRENCY = String.raw`(?:(?:US|AU|CA|NZ|HK|[ACRS])?\p{Sc}|Rp\.?|RM|IDR|USD|EUR|GBP|CHF|JPY|INR|SGD|MYR|AUD|CAD|kr\.?|zł|Kč)`;
const DRESSED = new RegExp(
  String.raw`^([-−+]?)\s?(${CURRENCY}?)\s*([-−+]?)([\d.,](?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(?:[.,]-)?\s*(${CURRENCY}|%|)(-?)$`,
  'u',
);

function bodyPattern(mark: DecimalMark): RegExp {
  const divider = `[${mark === '.' ? ',' : '.'}'’\\s]`;
  const western = String.raw`[1-9]\d{0,2}(${divider})\d{3}(?:\2\d{3})*`;
  const indian = mark === '.' ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : '';
  return new RegExp(String.raw`^(0|[1-9]\d*|${western}${indian}|)([${mark}]\d+)?([eE][-+]?\d+)?$`);
}

const BODIES = { '.': bodyPattern('.'), ',': bodyPattern(',') };

/** Reads a number as people write it: `1.480,75`, `-$45.20`, `(1,200)`, `Rp 15.000,-`, `12%`. */
export function parseWrittenNumber(written: string, mark: DecimalMark): WrittenNumber | undefined {
  if (written.length > 64) return undefined;
  // East Asian keyboards type digits and marks at full width.
  const text = written.replace(/[！-～]/g, (char) => char.normalize('NFKC'));
  const inBrackets = text.startsWith('(') && text.endsWith(')');
  const dressed = DRESSED.exec(inBrackets ? text.slice(1, -1) : text);
  if (!dressed) return undefined;
  const [, outerSign, prefix, innerSign, body, suffix, lastSign] = dressed;
  const signs = outerSign + innerSign + lastSign + (inBrackets ? '-' : '');
  const [, whole, divider, fraction = '', exponent = ''] = BODIES[mark].exec(body) ?? [];
  if (!(whole || fraction) || signs.length > 1 || (prefix && suffix)) return undefined;
  const digits = whole.replace(/\D/g, '') || '0';
  // Such as +6281234567890: a telephone number.
  if (signs === '+' && digits.length > 8 && !fraction && !/[.,]/.test(divider ?? ''))
    return undefined;
  const isPercent = suffix === '%';
  if (isPercent && exponent) return undefined;
  return {
    plain: `${signs && signs !== '+' ? '-' : ''}${digits}${fraction.replace(',', '.')}${isPercent ? 'e-2' : exponent}`,
    isWhole: !fraction && !exponent && !isPercent,
    unit: (prefix || suffix).replace(/\.$/, ''),
  };
}
