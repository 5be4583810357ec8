import { CR, LF } from '../splits.ts';
import { BACKSLASH, SPACE, TAB } from './dialect.ts';
import type { Dialect } from './dialect.ts';

/** Reads quoted fields, and makes the best of those whose quotes are not in order. */
export class QuotedFields {
  /** Of the field last read: where its text ends, and where the separator or line end after it is. */
  end = 0;
  next = 0;
  lineBreaks = 0;
  /** Whether that field needed a guess. */
  isRepaired = false;
  /** Whether the bytes ended inside a field. */
  ranOut = false;
  /** Counts that tell which escape the file uses. */
  doubled = 0;
  backslashed = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Dialect,
  ) {}

  /**
   * Reads the field that opens at `open`, and unescapes it in place, so that its text starts one
   * byte later. Returns false if the quote is no opening one, but a part of the text.
   */
  read(open: number): boolean {
    const { bytes } = this;
    const { quote, escape, multiLine } = this.dialect;
    const escapeByte = escape === quote ? -1 : escape;
    let isEscaped = false;
    let lineBreaks = 0;
    for (let at = open + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        if (bytes[at + 1] !== quote) {
          return this.#closesAt(at)
            ? this.#accept(open, at, isEscaped, lineBreaks, false)
            : this.#repair(open, at);
        }
        this.doubled += Number(bytes[at - 1] !== BACKSLASH);
        isEscaped = true;
        at++;
      } else if (byte === escapeByte && (bytes[at + 1] === quote || bytes[at + 1] === escapeByte)) {
        isEscaped = true;
        at++;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        if (!multiLine) return this.#repair(open, at);
        lineBreaks++;
      }
    }
    this.ranOut = true;
    return this.#repair(open, open);
  }

  isSeparatorAt(at: number): boolean {
    const { separator, byBlanks } = this.dialect;
    if (byBlanks) return this.bytes[at] === SPACE || this.bytes[at] === TAB;
    for (let i = 0; i < separator.length; i++)
      if (this.bytes[at + i] !== separator[i]) return false;
    return separator.length > 0;
  }

  /** Whether only padding lies between a quote and the end of its field. */
  #closesAt(quoteAt: number): boolean {
    const { bytes } = this;
    let at = quoteAt + 1;
    while ((bytes[at] === SPACE || bytes[at] === TAB) && !this.isSeparatorAt(at)) at++;
    this.next = at;
    return at >= bytes.length || bytes[at] === LF || bytes[at] === CR || this.isSeparatorAt(at);
  }

  /** Looks along the first line for a closing quote, best one that leaves inner quotes paired. */
  #repair(open: number, strayAt: number): boolean {
    const { bytes } = this;
    const { quote, separator } = this.dialect;
    if (bytes[strayAt - 1] === BACKSLASH || bytes[strayAt - 2] === BACKSLASH) this.backslashed++;
    let close = -1;
    for (
      let at = open + 1, inner = 0;
      at < bytes.length && bytes[at] !== LF && bytes[at] !== CR;
      at++
    ) {
      if (bytes[at] !== quote) continue;
      const closes = this.#closesAt(at);
      const opensAnother =
        !closes && !this.dialect.byBlanks && this.isSeparatorAt(at - separator.length);
      if (opensAnother) break;
      if (closes && (close < 0 || inner % 2 === 0)) close = at;
      if (closes && inner % 2 === 0) break;
      inner++;
    }
    this.isRepaired = true;
    return close >= 0 && this.#closesAt(close) && this.#accept(open, close, true, 0, true);
  }

  #accept(
    open: number,
    close: number,
    isEscaped: boolean,
    lineBreaks: number,
    isRepaired: boolean,
  ): true {
    const { bytes } = this;
    const { quote, escape } = this.dialect;
    let end = isEscaped ? open + 1 : close;
    for (let at = end; at < close; at++) {
      const escapes = bytes[at] === escape || bytes[at] === quote;
      if (escapes && at + 1 < close && (bytes[at + 1] === quote || bytes[at + 1] === bytes[at]))
        at++;
      bytes[end++] = bytes[at];
    }
    this.end = end;
    this.lineBreaks = lineBreaks;
    this.isRepaired = isRepaired;
    return true;
  }
}
