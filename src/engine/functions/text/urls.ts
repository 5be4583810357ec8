import { invalidArgument } from '../../../common/arguments.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { byRow, byRowWith } from '../../expressions/evaluators.ts';
import { hexOf, parseHex } from '../../types/values/hex.ts';
import { decodeText, encodeText } from '../../types/values/utf8.ts';
import { define, family, memoized } from '../define.ts';
import { javaRegex } from '../patterns.ts';

// Spark reads a URL as RFC 2396 does, and mends nothing. The browser's `URL` would change its parts.
const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const SERVER = /^(?:([^@[\]]*)@)?(\[[\da-f:.]+(?:%\w+)?\]|[a-z\d.-]+)(?::\d*)?$/i;
const LABEL = /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/i;

function isHost(host: string): boolean {
  if (host.startsWith('[')) return true;
  if (/^(\d+\.){3}\d+$/.test(host)) return host.split('.').every((part) => Number(part) < 256);
  const labels = host.replace(/\.$/, '').split('.');
  const endsWell = labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]);
  return endsWell && labels.every((label) => LABEL.test(label));
}

/** By the names that `parse_url` takes. Nothing if the text is no URL. */
function partsOf(url: string): Record<string, string | undefined> | undefined {
  const match = FORBIDDEN.test(url) ? null : PARTS.exec(url);
  if (!match) return undefined;
  const [, scheme, authority, path, query, fragment]: (string | undefined)[] = match;
  const file = query === undefined ? path : `${path}?${query}`;
  if (scheme !== undefined && !SCHEME.test(scheme)) return undefined;
  // One such as mailto:someone has no path.
  if (scheme && authority === undefined && !path.startsWith('/'))
    return file ? { PROTOCOL: scheme, REF: fragment } : undefined;
  const [, user, host = ''] = SERVER.exec(authority ?? '') ?? [];
  const hasServer = isHost(host);
  if (/[[\]]/.test(hasServer ? path : (authority ?? '') + path)) return undefined;
  if (authority === '' && !file && fragment === undefined) return undefined;
  return {
    PROTOCOL: scheme,
    AUTHORITY: authority || undefined,
    PATH: path,
    QUERY: query,
    FILE: file,
    REF: fragment,
    ...(hasServer && { USERINFO: user, HOST: host }),
  };
}

function parsing(mayFail: boolean): Evaluator {
  return byRowWith((_, { ansi }) => {
    const patternFor = memoized((key: string) => javaRegex(`(&|^)${key}=([^&]*)`));
    return (url: string, wanted: string, key?: string) => {
      const parts = partsOf(url);
      if (!parts && mayFail && ansi)
        throw invalidArgument(
          `"${url.slice(0, 60)}" is not a URL. Correct it, or use try_parse_url.`,
        );
      const part = parts && Object.hasOwn(parts, wanted) ? parts[wanted] : undefined;
      if (key === undefined || part === undefined) return part ?? null;
      return wanted === 'QUERY' ? (patternFor(key).extract(part, 2, 1)[0] ?? null) : null;
    };
  });
}

const PARSING = {
  params: ['url string', 'partToExtract string', 'key? string'],
  nullable: true,
} as const;

export const parse_url = define({
  ...PARSING,
  name: 'parse_url',
  doc: 'The `PROTOCOL`, `AUTHORITY`, `USERINFO`, `HOST`, `PATH`, `QUERY`, `FILE` or `REF` of a URL, or the value of a key in its `QUERY`.',
  evaluate: parsing(true),
});

export const try_parse_url = define({
  ...PARSING,
  name: 'try_parse_url',
  doc: 'Like `parse_url`, with null for a text that is no URL even in ANSI mode.',
  evaluate: parsing(false),
});

const CODING = { params: ['str string'], nullable: true } as const;

export const url_encode = define({
  ...CODING,
  name: 'url_encode',
  doc: 'The text as a web form sends it, with `+` for a space and `%XX` for other signs.',
  evaluate: byRow((text: string) =>
    text
      .replace(/[^\w.* -]+/g, (signs) => `%${hexOf(encodeText(signs), '%')}`)
      .replaceAll(' ', '+'),
  ),
});

function decodeForm(text: string): string | null {
  if (/%(?![\da-f]{2})/i.test(text)) return null;
  return text.replaceAll('+', ' ').replace(/(?:%..)+/g, (escapes) => {
    const bytes = parseHex(escapes.replaceAll('%', ''));
    return bytes ? decodeText(bytes) : escapes;
  });
}

export const url_decode = define({
  ...CODING,
  name: 'url_decode',
  doc: 'The text that `url_encode` was given.',
  evaluate: byRow((text: string) => {
    const decoded = decodeForm(text);
    if (decoded !== null) return decoded;
    throw invalidArgument(
      `In "${text.slice(0, 60)}", a % lacks its two hexadecimal digits. Correct it, or use try_url_decode.`,
    );
  }),
});

export const try_url_decode = define({
  ...CODING,
  name: 'try_url_decode',
  doc: 'Like `url_decode`, with null for a text that cannot be decoded.',
  evaluate: byRow(decodeForm),
});

export const URL_FUNCTIONS = family(
  parse_url,
  try_parse_url,
  url_encode,
  url_decode,
  try_url_decode,
);
