// Lines among and under the rows that are no rows. Each is judged alone, by rules that are fixed
// before the file is cut, so that the splits make no difference.
import type { Job } from '../../runtime/program.ts';
import { hasUtf8Mark } from '../encoding.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { CR, LF } from '../splits.ts';
import { closingStart, footerStart } from './closing-lines.ts';
import { isComment } from './comments.ts';
import type { Layout } from './detect-layout.ts';
import { lineAt } from './line-kinds.ts';
import type { RowShape } from './line-kinds.ts';
import { guessesRows } from './options.ts';
import type { CheckedCsvOptions } from './options.ts';
import type { LineFilter } from './tokenize.ts';

export type AsideKind = 'comment' | 'header' | 'closing';

export interface AsideRules {
  readonly shape: RowShape;
  /** The characters with which a comment may start. */
  readonly commentMarks: string;
  /** The header's lines, without their ends. */
  readonly headers: readonly Uint8Array[];
  /** The position in the file from which no line is a row. */
  readonly footer: number;
}

export interface Aside {
  readonly kind: AsideKind;
  readonly line: number;
  readonly text: string;
}

const UTF8_MARK_LEAD = 0xef;

export async function asideRules(
  job: Job,
  file: FileHandle,
  { start, shape, commentMarks, headerLines, hasSums }: Layout,
  options: CheckedCsvOptions,
): Promise<AsideRules> {
  const guesses = guessesRows(options);
  // FAILFAST asks to be told of every line that does not fit.
  const forgives = guesses && options.mode !== 'FAILFAST';
  let footer = Infinity;
  if (options.skipFooter !== undefined)
    footer = await footerStart(job, file, start, options.skipFooter);
  else if (forgives) footer = await closingStart(job, file, start, shape, hasSums);
  return {
    shape,
    commentMarks: forgives && options.comment === undefined ? commentMarks : '',
    headers: (options.skipRepeatedHeaders ?? guesses) ? headerLines : [],
    footer,
  };
}

function isLine(bytes: Uint8Array, start: number, line: Uint8Array): boolean {
  for (let i = 0; i < line.length; i++) if (bytes[start + i] !== line[i]) return false;
  const end = start + line.length;
  return end === bytes.length || bytes[end] === LF || bytes[end] === CR;
}

/** Takes the asides out of a stretch of a file, which starts at `base`, and lists them. */
export class AsideFilter implements LineFilter {
  readonly found: Aside[] = [];
  readonly leads = new Uint8Array(256);
  readonly from: number;

  constructor(
    private readonly bytes: Uint8Array,
    base: number,
    private readonly rules: AsideRules,
  ) {
    this.from = Math.max(0, Math.min(rules.footer - base, bytes.length));
    for (const mark of rules.commentMarks) this.leads[mark.charCodeAt(0)] = 1;
    for (const header of rules.headers) this.leads[header[0]] = this.leads[UTF8_MARK_LEAD] = 1;
  }

  takes(start: number, line: number): boolean {
    const kind = this.#kindAt(start);
    if (kind) this.found.push({ kind, line, text: lineAt(this.bytes, start) });
    return kind !== undefined;
  }

  #kindAt(start: number): AsideKind | undefined {
    const { bytes, rules } = this;
    if (start >= this.from) return 'closing';
    // Files that were joined end to end each bring their byte-order mark.
    const isMarked = bytes[start] === UTF8_MARK_LEAD && hasUtf8Mark(bytes.subarray(start));
    for (const header of rules.headers)
      if (isLine(bytes, isMarked ? start + 3 : start, header)) return 'header';
    const mayBeComment = rules.commentMarks.includes(String.fromCharCode(bytes[start]));
    return mayBeComment && isComment(bytes, start, rules.shape) ? 'comment' : undefined;
  }
}
