import { PercikError, unsupported } from '../../../common/errors.ts';
import type { Job } from '../../runtime/program.ts';
import { dateParser } from '../../types/values/date-patterns.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { quoted } from '../cells/column-warnings.ts';
import { checkColumnCount, LIMITS } from '../limits.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { nextLine } from '../splits.ts';
import { itemsOf, textOf, tokensOf, unquoted } from './values.ts';

export interface Attribute {
  readonly name: string;
  readonly type: 'integer' | 'double' | 'string' | 'date' | 'timestamp';
  readonly pattern?: string;
  /** A nominal attribute's first label, which a sparse row leaves out. */
  readonly firstLabel?: string;
}

export interface Header {
  readonly attributes: readonly Attribute[];
  /** Where the line "@data" starts, and its number. */
  readonly dataAt: number;
  readonly dataLine: number;
}

const HEAD_BYTES = 128 * 1024;
const ISO_PATTERN = "yyyy-MM-dd'T'HH:mm:ss";
const PLAIN_TYPES = new Map<string, Attribute['type']>([
  ['numeric', 'double'],
  ['real', 'double'],
  ['integer', 'integer'],
  ['string', 'string'],
]);

function attributeOf(
  path: string,
  [written = '', kind = '', ...rest]: readonly string[],
): Attribute {
  const name = unquoted(written);
  if (kind === '{') {
    const [first] = itemsOf(rest.filter((token) => token !== '}'));
    return { name, type: 'string', firstLabel: textOf(first) ?? undefined };
  }
  // A range may follow, as in "integer[0,9]".
  const word = kind.toLowerCase().replace(/[[(].*/, '');
  const type = PLAIN_TYPES.get(word);
  if (type) return { name, type };
  if (word === 'date') {
    const pattern = textOf(rest) ?? ISO_PATTERN;
    dateParser(pattern);
    const hasTime = /[HhKkms]/.test(pattern.replace(/'[^']*'/g, ''));
    return { name, type: hasTime ? 'timestamp' : 'date', pattern };
  }
  if (word === 'relational')
    throw unsupported(
      `ARFF's relational attributes, such as ${quoted(name)} in ${path}`,
      "Flatten them with Weka's MultiInstanceToPropositional filter.",
    );
  throw new PercikError(
    'MALFORMED_FILE',
    `${path} gives the attribute ${quoted(name)} the type ${quoted(kind)}. Write numeric, integer, string, date or {a,b}.`,
  );
}

function parseHeader(path: string, bytes: Uint8Array): Header | undefined {
  const declarations: string[][] = [];
  let line = 1;
  for (let at = 0; at < bytes.length; at = nextLine(bytes, at), line++) {
    const tokens = tokensOf(decodeText(bytes, at, nextLine(bytes, at)));
    const keyword = tokens[0]?.toLowerCase() ?? '';
    if (keyword === '@data' && declarations.length > 0) {
      checkColumnCount(path, declarations.length);
      const attributes = declarations.map((declaration) => attributeOf(path, declaration));
      return { attributes, dataAt: at, dataLine: line };
    }
    if (keyword === '@attribute') declarations.push(tokens.slice(1));
    // A list of labels may run over several lines.
    else if (!keyword.startsWith('@'))
      declarations.push(...declarations.splice(-1).map((last) => last.concat(tokens)));
  }
  return undefined;
}

export async function readHeader(job: Job, file: FileHandle): Promise<Header> {
  for (let size = HEAD_BYTES; ; size *= 8) {
    const header = parseHeader(file.path, await job.read(file, 0, size));
    if (header) return header;
    if (size >= Math.min(file.size, LIMITS.recordBytes))
      throw new PercikError(
        'MALFORMED_FILE',
        `${file.path} is not ARFF, which has @attribute lines and then a line @data. Check that it was saved in full.`,
      );
  }
}

/** Whether a file declares a relation, after comments that may run well past its `head`. */
export async function isArff(job: Job, file: FileHandle, head: string): Promise<boolean> {
  if (!/^\W*?[%@]/.test(head)) return false;
  // Dropping the marks and the zero halves of UTF-16 is enough to see the ASCII.
  const text = decodeText(await job.read(file, 0, HEAD_BYTES)).replace(/[\0\ufeff\ufffd]/g, '');
  return /^@(?:relation|attribute)\s/i.test(/^[ \t]*([^%\s].*)/m.exec(text)?.[1] ?? '');
}
