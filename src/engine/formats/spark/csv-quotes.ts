import { NONE, SPACE } from '../csv/dialect.ts';
import type { Dialect } from '../csv/dialect.ts';
import { CR, LF } from '../splits.ts';

/**
 * Reads quoted fields as Spark does. A field with a quote out of place keeps its opening quote, and
 * runs to the next separator. One that is never closed takes the rest of the line.
 */
export class SparkQuotes {
  /** Of the field last read: the bounds of its text, and where the separator or line end after it is. */
  start = 0;
  end = 0;
  next = 0;
  /** Fields so far with a quote inside that was not escaped, and fields that were never closed. */
  strays = 0;
  unclosed = 0;
  /** In a file whose lines end in CRLF, a line break within a field becomes LF. */
  readonly #hasCrLf: boolean;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Dialect,
  ) {
    this.#hasCrLf = dialect.multiLine && bytes[bytes.indexOf(LF) - 1] === CR;
  }

  endsField(at: number): boolean {
    const { bytes } = this;
    const { separator } = this.dialect;
    if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) return true;
    for (let i = 0; i < separator.length; i++) if (bytes[at + i] !== separator[i]) return false;
    return true;
  }

  /** Unescapes, in place, the field that opens at `open`. */
  read(open: number): void {
    const { bytes } = this;
    const { quote, escape, multiLine } = this.dialect;
    this.start = open + 1;
    let end = open + 1;
    // A quote or an escape, whose meaning the next byte decides.
    let held = NONE;
    let at = open + 1;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > CR && held === NONE && byte !== quote && byte !== escape) {
        bytes[end++] = byte;
        continue;
      }
      if (!multiLine && (byte === LF || byte === CR)) break;
      if (held === quote && byte !== quote) return this.#close(at, end);
      if (held !== NONE && (byte === quote || byte === escape)) {
        bytes[end++] = byte;
        if (held === escape) held = NONE;
        continue;
      }
      if (held !== NONE) bytes[end++] = held;
      held = byte === quote || byte === escape ? byte : NONE;
      const isDropped = this.#hasCrLf && byte === CR && bytes[at + 1] === LF;
      if (held === NONE && !isDropped) bytes[end++] = byte;
    }
    if (held !== quote) this.unclosed++;
    // A quote alone is text.
    if (at === open + 1) this.start = open;
    this.end = end;
    this.next = at;
  }

  /** A quote lies just before `from`. Only blanks may follow one that closes its field. */
  #close(from: number, textEnd: number): void {
    const { bytes } = this;
    const { quote, trimsEnd } = this.dialect;
    let at = from;
    while (bytes[at] <= SPACE && !this.endsField(at)) at++;
    let end = textEnd;
    if (!this.endsField(at)) {
      this.strays++;
      this.start--;
      bytes[end++] = quote;
      for (at = from; !this.endsField(at); at++) bytes[end++] = bytes[at];
      while (trimsEnd && bytes[end - 1] <= SPACE) end--;
    }
    this.end = end;
    this.next = at;
  }
}
