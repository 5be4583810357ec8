// How ARFF writes names and values: bare, or in either kind of quote with backslash escapes.

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const TOKEN = new RegExp(String.raw`${QUOTED}|%.*|[{},]|[^\s{},%]+`, 'g');

export function unquoted(token: string): string {
  if (!/^(['"]).*\1$/s.test(token)) return token;
  return token
    .slice(1, -1)
    .replace(/\\(u[\da-f]{4}|.)/gi, (_, escape: string) =>
      escape.length > 1
        ? String.fromCharCode(parseInt(escape.slice(1), 16))
        : (ESCAPES[escape] ?? escape),
    );
}

/** Words, quoted texts, commas and braces, without the comment that may follow them. */
export function tokensOf(line: string): string[] {
  const tokens: string[] = line.match(TOKEN) ?? [];
  return tokens.at(-1)?.startsWith('%') ? tokens.slice(0, -1) : tokens;
}

/** The tokens between commas. */
export function itemsOf(tokens: readonly string[]): string[][] {
  const items: string[][] = [[]];
  for (const token of tokens) {
    if (token === ',') items.push([]);
    else items[items.length - 1].push(token);
  }
  return items;
}

/** Null for a bare question mark or for nothing. Words that lack their quotes are one value. */
export function textOf(item: readonly string[]): string | null {
  const text = item.join(' ');
  return text === '?' || text === '' ? null : unquoted(text);
}
