import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { Job } from '../runtime/program.ts';
import { encodeText } from '../types/values/utf8.ts';
import { looseFile } from '../runtime/file-handle.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import type { Wording } from './wording.ts';

const HEAD_BYTES = 128 * 1024;
const DECODED_AT_ONCE = 4 * 2 ** 20;

export const FALLBACK_ENCODING = 'windows-1252';

/** What a stretch of bytes says about being UTF-8. */
export interface Utf8Evidence {
  /** Characters of several bytes. */
  readonly valid: number;
  readonly invalid: number;
}

export const NO_EVIDENCE: Utf8Evidence = { valid: 0, invalid: 0 };

/** A position before which all is ASCII. It tests eight bytes at once. */
function skipAscii({ buffer, byteOffset, length }: Uint8Array): number {
  const view = new DataView(buffer, byteOffset, length);
  let at = 0;
  for (; at + 8 <= length; at += 8) {
    if ((view.getInt32(at, true) | view.getInt32(at + 4, true)) & 0x80808080) break;
  }
  return at;
}

export function examineUtf8(bytes: Uint8Array): Utf8Evidence {
  let [valid, invalid] = [0, 0];
  for (let at = skipAscii(bytes); at < bytes.length; at++) {
    const lead = bytes[at];
    if (lead < 0x80) continue;
    const extra = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    let found = 0;
    while (found < extra && (bytes[at + found + 1] & 0xc0) === 0x80) found++;
    if (extra > 0 && found === extra) valid++;
    else invalid++;
    at += found;
  }
  return { valid, invalid };
}

export function sumEvidence(all: readonly Utf8Evidence[]): Utf8Evidence {
  return all.reduce(
    (a, b) => ({ valid: a.valid + b.valid, invalid: a.invalid + b.invalid }),
    NO_EVIDENCE,
  );
}

/** Text in a code page forms a UTF-8 sequence only by rare chance. */
export function isCodePage({ valid, invalid }: Utf8Evidence): boolean {
  return invalid > valid;
}

export function hasUtf8Mark(head: Uint8Array): boolean {
  return head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
}

export function detectEncoding(head: Uint8Array): string {
  if (hasUtf8Mark(head)) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // Separators, digits and line ends have a zero half in UTF-16.
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at & 1] += Number(byte === 0)));
  if (zeros[1] > head.length / 8 + 8 * zeros[0]) return 'utf-16le';
  if (zeros[0] > head.length / 8 + 8 * zeros[1]) return 'utf-16be';
  const whole =
    head.length < HEAD_BYTES
      ? head
      : head.subarray(
          0,
          head.findLastIndex((byte) => byte < 0x80),
        );
  return isCodePage(examineUtf8(whole)) ? FALLBACK_ENCODING : 'utf-8';
}

function encodingNamed(label: string, head: Uint8Array): string {
  if (/^utf-?16$/i.test(label))
    return detectEncoding(head) === 'utf-16le' ? 'utf-16le' : 'utf-16be';
  try {
    return new TextDecoder(label.replace(/^utf-?8-sig$/i, 'utf-8').replace(/^latin-/i, 'latin'))
      .encoding;
  } catch {
    throw invalidArgument(
      `There is no encoding "${label}". Give one such as "utf-8", "windows-1250" or "shift_jis".`,
    );
  }
}

function checkIsText(path: string, head: string): void {
  // Zeros may fill the file's last block.
  const text = head.replace(/(?<=\n)\0+\s*$/, '');
  const controls = text.match(/[^\P{Cc}\t-\r\x80-\x9f]/gu) ?? [];
  const zeros = controls.filter((control) => control === '\0').length;
  // Hive parts fields with one control character, and some programs write a zero for a missing
  // value; a binary file has many kinds.
  const hasFewKinds = new Set(controls).size < 3;
  if (zeros <= text.length / 200 && (hasFewKinds || controls.length <= text.length / 50)) return;
  if (hasFewKinds && zeros <= text.length / 4 && /[\r\n]/.test(text)) return;
  throw new PercikError(
    'BINARY_FILE',
    `${path} holds binary data, not a table in a format that Percik reads. ` +
      `Export the table as CSV from the program that made the file.`,
  );
}

export interface TextFile {
  /** In UTF-8. */
  readonly file: FileHandle;
  readonly head: Uint8Array;
  /** What it was written in. */
  readonly encoding: string;
}

/** Makes sure that a file is text, and detects its encoding unless that is given. */
export async function asUtf8(
  job: Job,
  file: FileHandle,
  given: string | undefined,
): Promise<TextFile> {
  const head = await job.read(file, 0, HEAD_BYTES);
  const encoding = given === undefined ? detectEncoding(head) : encodingNamed(given, head);
  checkIsText(file.path, new TextDecoder(encoding).decode(head.subarray(0, 8192)));
  return decoded(job, file, head, encoding);
}

/** Takes a file for text in an encoding, whatever it holds. */
export async function decodedAs(job: Job, file: FileHandle, label: string): Promise<TextFile> {
  const head = await job.read(file, 0, HEAD_BYTES);
  return decoded(job, file, head, encodingNamed(label, head));
}

/** A file that is not in UTF-8 is decoded once, into a Blob. */
async function decoded(
  job: Job,
  file: FileHandle,
  head: Uint8Array,
  encoding: string,
): Promise<TextFile> {
  if (encoding === 'utf-8') return { file, head, encoding };
  const decoder = new TextDecoder(encoding);
  const pieces: Blob[] = [];
  for (let start = 0; start < file.size; start += DECODED_AT_ONCE) {
    const end = start + DECODED_AT_ONCE;
    const text = decoder.decode(await job.read(file, start, end), { stream: end < file.size });
    pieces.push(new Blob([encodeText(text) as Uint8Array<ArrayBuffer>]));
  }
  const copy = looseFile(new Blob(pieces), file.path);
  return { file: copy, head: await job.read(copy, 0, HEAD_BYTES), encoding };
}

export function encodingAdvice(words: Wording): string {
  return `set ${words.isForCode ? 'the encoding option' : words.setting('encoding')}`;
}

export function encodingWarnings(
  path: string,
  encoding: string,
  isGiven: boolean,
  { invalid }: Utf8Evidence,
  words: Wording,
): string[] {
  if (invalid > 0) {
    return [
      `${path} has bytes that are not valid UTF-8, shown as "\ufffd". ` +
        `If it is in another encoding, ${encodingAdvice(words)}.`,
    ];
  }
  if (isGiven || encoding !== FALLBACK_ENCODING) return [];
  return [
    `${path} is not UTF-8, and was read as Windows-1252. If letters look wrong, ${encodingAdvice(words)}.`,
  ];
}
