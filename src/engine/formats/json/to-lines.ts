import type { Job } from '../../runtime/program.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { corrupt } from '../limits.ts';
import { looseFile } from '../../runtime/file-handle.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { CR, LF } from '../splits.ts';

const PIECE = 4 * 2 ** 20;
const [SPACE, QUOTE, COMMA, OPEN_ARRAY, BACKSLASH, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [
  32, 34, 44, 91, 92, 93, 123, 125,
];

/** Whether the file is JSON Lines already: some line near its start is a whole object, at the margin. */
function isLines(head: string): boolean {
  return (
    /^\s*(\{|\/\/|```)/.test(head) &&
    /^\{.*\}[ \t]*$/m.test(head) &&
    !/^\s*\{\s*$/m.test(head.split(/[\r\n]/, 1)[0]) &&
    !/\[\s*$/.test(head.split(/[\r\n]/, 1)[0])
  );
}

/**
 * An array, or objects spread over several lines, rewritten with one value a line. Every byte keeps
 * its place: line ends become spaces, and the array's own brackets and commas become line ends.
 */
export async function asLines(job: Job, file: FileHandle): Promise<FileHandle> {
  if (isLines(decodeText(await job.read(file, 0, 2 ** 20)).replace(/^\ufeff/, ''))) return file;
  const pieces: Blob[] = [];
  let [depth, inArray, inString, isEscaped] = [0, false, false, false];
  for (let start = 0; start < file.size; start += PIECE) {
    const bytes = await job.read(file, start, start + PIECE);
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (inString) {
        inString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) inString = true;
      else if (depth === 0 && byte === (inArray ? CLOSE_ARRAY : OPEN_ARRAY))
        [inArray, bytes[at]] = [!inArray, inArray ? LF : SPACE];
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) depth++;
      else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--;
      else if (byte === LF || byte === CR) bytes[at] = depth > 0 || inArray ? SPACE : LF;
      else if (byte === COMMA && depth === 0) bytes[at] = LF;
    }
    pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  }
  if (depth !== 0 || inArray || inString)
    throw corrupt(file.path, 'JSON', 'a bracket or quote is never closed');
  return looseFile(new Blob(pieces), file.path);
}
