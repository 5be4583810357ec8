// Patterns in Java's dialect, drawn from a seed, each with texts and a replacement.

export const CALLS = [
  'text RLIKE pattern',
  'regexp_replace(text, pattern, replacement)',
  'regexp_extract_all(text, pattern, 0)',
  'split(text, pattern, 3)',
];

const words = (text) => text.trim().split(/\s+/);

const LETTERS = [...'aaabbbcABkK01_- .,]}&#éÉß😀\n'];
const ESCAPES = words(String.raw`
  \d \D \s \S \w \W \h \H \v \V \t \n \r \e \cJ \. \- \\ \x61 \x{1F600} \u00e9 \uD83D\uDE00 \0141 \012
  \Qa.\E \pL \PL \p{Lu} \p{Ll} \p{Mn} \p{So} \p{Alpha} \p{Lower} \P{Upper} \p{Punct} \p{Cntrl} \p{Graph}
  \p{Print} \p{Blank} \p{Space} \p{XDigit} \p{Alnum} \p{IsLatin} \p{sc=greek} \p{IsAlphabetic} \p{IsPunct}
  \p{IsLowercase} \p{IsWhite_Space} \p{gc=Nd} \p{InGreek} \p{javaUpperCase} \p{javaWhitespace}`);
const RANGES = words(String.raw`a-c A-Z 0-9 à-ÿ !-/ \x{1F600}-\x{1F64F} \w-a ^`);
const ANCHORS = words(String.raw`^ $ $ \b \b \B \A \Z \z \G \R \R . . . \1 \1 \2 \11 \k<n>`);
const OPENINGS = words('( ( ( ( (?: (?: (?<n> (?> (?= (?! (?<= (?<! (?i: (?-i: (?s: (?U:');
const FLAGS = words('(?i) (?i) (?iu) (?m) (?m) (?s) (?d) (?md) (?x) (?U) (?iU) (?-i)');
const COUNTS = words('* * + + ? ? {2} {1,} {0,2} *? +? ?? {1,2}? *+ ++ ?+');
const SLIPS = words(
  String.raw`( ) [ { * {2,1} {,2} \y \0 \x1 \p{Nope} \p{Letter} [b-a] (?P<n>a) [\b] {1}`,
);
const TEXT = [...'aaaabbbcABkK01_-  .,&éÉßK٣α\u0301\t\n\r\u00a0\u0085\u2028😀', '\r\n', 'ab'];
const REPLACEMENTS = ['<$0>', '<$0>', '<$0>', '<$1>', '<$1|$2>', '$10', '${n}', '\\$\\\\'];

export function regexCases(count) {
  // Park and Miller's generator.
  let state = 1;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make).join('');
  const members = (depth) =>
    some(3, () =>
      depth > 0 && below(6) === 0 ? charClass(depth - 1) : pick(pick([LETTERS, ESCAPES, RANGES])),
    );
  const charClass = (depth) =>
    `[${pick(['', '', '^'])}${members(depth)}${below(6) === 0 ? `&&${charClass(0)}` : ''}]`;
  const atom = (depth) => {
    const kind = below(depth > 0 ? 12 : 8);
    if (kind >= 8) return `${pick(OPENINGS)}${choice(depth - 1)})`;
    if (kind === 7) return charClass(1);
    return pick([LETTERS, LETTERS, LETTERS, ESCAPES, ESCAPES, ANCHORS, ANCHORS][kind]);
  };
  const part = (depth) => {
    if (below(60) === 0) return pick(SLIPS);
    return (below(8) === 0 ? pick(FLAGS) : '') + atom(depth) + (below(5) < 2 ? pick(COUNTS) : '');
  };
  const sequence = (depth) => some(depth === 2 ? 3 : 2, () => part(depth));
  const choice = (depth) => sequence(depth) + (below(4) === 0 ? `|${sequence(depth)}` : '');
  return Array.from({ length: count }, () => {
    const pattern = choice(2);
    return {
      pattern,
      texts: Array.from({ length: 3 }, () => some(12, () => pick(TEXT))),
      replacement: /\((?!\?)/.test(pattern) || below(9) === 0 ? pick(REPLACEMENTS) : '<$0>',
    };
  });
}
