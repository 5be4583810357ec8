import { invalidArgument } from '../../common/arguments.ts';

const CLASSES: Readonly<Record<string, string>> = {
  // Java's \s is ASCII, where JavaScript's takes in every Unicode space.
  s: String.raw` \t-\r`,
  'p{Alpha}': 'a-zA-Z',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{Digit}': '0-9',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Space}': String.raw` \t-\r`,
  'p{Punct}': String.raw`!-\/:-@\[-\x60\{-~`,
  'p{ASCII}': String.raw`\x00-\x7f`,
};

const END = String.raw`(?=\n?(?![^]))`;
const ANCHORS: Readonly<Record<string, string>> = { A: '(?<![^])', z: '(?![^])', Z: END };

export function quoteRegex(text: string): string {
  return text.replace(
    /[^\w\s\P{ASCII}]/gu,
    (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function translateEscape(name: string, inClass: boolean): string {
  const members = CLASSES[name[0].toLowerCase() + name.slice(1)];
  const isNegated = /^[SP]/.test(name);
  if (members && !(inClass && isNegated))
    return inClass ? members : `[${isNegated ? '^' : ''}${members}]`;
  return (
    ANCHORS[name] ?? (/^[a-z\d]/i.test(name) ? `\\${name.replace('{Is', '{')}` : quoteRegex(name))
  );
}

/** Compiles a pattern in Java's dialect, as Spark takes it, to find every match. */
export function javaRegex(pattern: string): RegExp {
  const [, flags = '', body] = /^(?:\(\?([imsuU]+)\))?(.*)$/s.exec(pattern) ?? [];
  let inClass = false;
  const source = body.replace(
    /\\Q(.*?)(?:\\E|$)|\\([pP]\{\w+\}|.)|\{\d+(?:,\d*)?\}|./gsu,
    (token, quoted, escaped, at) => {
      if (quoted !== undefined) return quoteRegex(quoted);
      if (escaped !== undefined) return translateEscape(escaped, inClass);
      // Java takes these as themselves where they can mean nothing else.
      if (
        token === '}' ||
        (token === ']' && !inClass) ||
        (token === '-' && inClass && /\\[dsw]$/i.test(body.slice(0, at)))
      )
        return quoteRegex(token);
      if (token === '[' || token === ']') inClass = token === '[';
      return token === '$' && !inClass && !flags.includes('m') ? END : token;
    },
  );
  try {
    if (/(?<!\\)(\\\\)*\[([^\]\\]|\\.)*(\[|&&)/.test(body.replace(/\\Q.*?(\\E|$)/gs, '')))
      throw new Error('Nested classes are not supported');
    return new RegExp(source, `gu${flags.replace(/u/gi, '')}`);
  } catch (error) {
    const why = (error as Error).message.split(': ').at(-1);
    throw invalidArgument(
      `The regular expression "${pattern}" cannot be used (${why}). Put \\ before a character that is meant as itself.`,
    );
  }
}

/** Fills in Java's `$1`, and `\$` for a dollar sign. */
export function expandReplacement(replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(
    /\\(.)|\$(\d)|\$\{(\w+)\}/gs,
    (_, escaped, index, name) => escaped ?? (name ? match.groups?.[name] : match[index]) ?? '',
  );
}
