// Fast ways for the common text functions, which work on UTF-8 bytes and make no JavaScript strings.
// Each is for a text column and constants, and leaves any other call to the function's general way.
import { bytesColumn, numberColumn } from '../columns/column.ts';
import type { BytesColumn, ColumnData, NumberColumn } from '../columns/column.ts';
import { DictionaryBuilder, entryCount } from '../columns/dictionary.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { rowRange, take } from '../columns/take.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { rowMask } from '../compute/arithmetic.ts';
import { TextBuffer, Utf8 } from '../compute/text-edit.ts';
import { Finder, rowsOfText } from '../compute/text-search.ts';
import type { TextTest } from '../compute/text-search.ts';
import { rowsMarked } from '../compute/select.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byTest, evaluateOperand, isConstant, oncePerValue } from '../expressions/evaluators.ts';
import type { Call } from '../expressions/expr.ts';
import type { Frame } from '../expressions/frame.ts';
import { encodeText } from '../types/values/utf8.ts';
import type { Value } from '../types/values/value.ts';

/** Gives the results for the listed entries of a dictionary. */
type EntryFunction = (text: Utf8, offsets: Int32Array, codes: Int32Array) => ColumnData;

/** The arguments after the first, if that is a text that varies and they are constants, none null. */
function constantsOf({ args: [text, ...others] }: Call): never[] | undefined {
  if (text.type !== 'string' || text.kind === 'literal') return undefined;
  const values = others.map((arg): Value => (arg.kind === 'literal' ? arg.value : null));
  return values.includes(null) ? undefined : (values as never[]);
}

/** Computes for each entry or for each row, whichever are fewer. `prepare` may decline its constants. */
export function onBytes(
  prepare: (...constants: never[]) => EntryFunction | undefined,
  general: Evaluator,
): Evaluator {
  return (call, frame) => {
    const constants = constantsOf(call);
    const compute = constants && prepare(...constants);
    if (!compute) return general(call, frame);
    const { codes, dictionary, validity } = frame.evaluate(call.args[0]) as BytesColumn;
    const text = new Utf8(dictionary.bytes);
    const entries = entryCount(dictionary);
    if (entries >= codes.length) return { ...compute(text, dictionary.offsets, codes), validity };
    return { ...take(compute(text, dictionary.offsets, rowRange(0, entries)), codes), validity };
  };
}

/** Like `onBytes`, for a condition. */
export function testingBytes(
  prepare: (...constants: string[]) => TextTest | undefined,
  general: Evaluator,
): Pick<Definition, 'evaluate' | 'select'> {
  return byTest((call, frame, wanted) => {
    const constants = constantsOf(call);
    const test = constants && prepare(...constants);
    if (!test) {
      const { values, validity } = general(call, frame) as NumberColumn;
      return { rows: rowsMarked(values as Uint8Array, wanted), validity };
    }
    const column = frame.evaluate(call.args[0]) as BytesColumn;
    return { rows: rowsOfText(column, test, wanted), validity: column.validity };
  });
}

/** Adds to `out` what becomes of one text, and gives its code there. */
type Edit = (text: Utf8, start: number, end: number, out: DictionaryBuilder) => number;

function editing(edit: Edit): EntryFunction {
  return (text, offsets, codes) => {
    const out = new DictionaryBuilder();
    const edited = unfilled(Int32Array, codes.length);
    for (let i = 0; i < codes.length; i++)
      edited[i] = edit(text, offsets[codes[i]], offsets[codes[i] + 1], out);
    return bytesColumn('string', edited, out.finish());
  };
}

export function countingCharacters(): EntryFunction {
  return (text, offsets, codes) => {
    const counts = unfilled(Int32Array, codes.length);
    for (let i = 0; i < codes.length; i++)
      counts[i] = text.characters(offsets[codes[i]], offsets[codes[i] + 1]);
    return numberColumn('integer', counts);
  };
}

/** `count` characters from a position, which counts from 1, or from the end if negative. */
export function cutting(position: number, count: number): EntryFunction {
  return editing((text, start, end, out) => {
    const first = position < 0 ? text.characters(start, end) + position : Math.max(position - 1, 0);
    const from = text.skip(start, end, first);
    return out.add(text.bytes, from, text.skip(from, end, count + Math.min(first, 0)));
  });
}

const ASCII_END = 0x80;

export function trimming(
  characters: string,
  left: boolean,
  right: boolean,
): EntryFunction | undefined {
  const unwanted = new Uint8Array(256);
  for (const byte of encodeText(characters)) {
    if (byte >= ASCII_END) return undefined;
    unwanted[byte] = 1;
  }
  return editing(({ bytes }, start, end, out) => {
    let from = start;
    let to = end;
    while (left && from < to && unwanted[bytes[from]]) from++;
    while (right && from < to && unwanted[bytes[to - 1]]) to--;
    return out.add(bytes, from, to);
  });
}

/** Like `editing`, where results are about as long and as varied as the texts, so equal ones are not sought. */
function rewriting(
  write: (text: Utf8, start: number, end: number, out: TextBuffer) => void,
): EntryFunction {
  return (text, offsets, codes) => {
    let size = 0;
    for (let i = 0; i < codes.length; i++) size += offsets[codes[i] + 1] - offsets[codes[i]];
    const out = new TextBuffer(size);
    const ends = zeros(Int32Array, Math.max(codes.length, 1) + 1);
    for (let i = 0; i < codes.length; i++) {
      write(text, offsets[codes[i]], offsets[codes[i] + 1], out);
      ends[i + 1] = out.length;
    }
    const dictionary = { offsets: ends, bytes: out.bytes, distinct: false };
    return bytesColumn('string', rowRange(0, codes.length), dictionary);
  };
}

export function changingCase(to: 'lower' | 'upper'): EntryFunction {
  return rewriting((text, start, end, out) => out.appendInCase(text, start, end, to));
}

export function replacing(search: string, replacement = ''): EntryFunction | undefined {
  if (search === '') return undefined;
  const sought = encodeText(search);
  const finder = new Finder(sought);
  const substitute = encodeText(replacement);
  return rewriting(({ bytes }, start, end, out) => {
    let from = start;
    let found = finder.endOfMatch(bytes, from, end);
    while (found >= 0) {
      out.append(bytes, from, found - sought.length);
      out.append(substitute, 0, substitute.length);
      from = found;
      found = finder.endOfMatch(bytes, from, end);
    }
    out.append(bytes, from, end);
  });
}

/** The position of a part, in characters from 1; 0 if it is not there. */
export function locating(part: string): EntryFunction {
  const sought = encodeText(part);
  const finder = new Finder(sought);
  return (text, offsets, codes) => {
    const positions = unfilled(Int32Array, codes.length);
    for (let i = 0; i < codes.length; i++) {
      const start = offsets[codes[i]];
      const found = finder.endOfMatch(text.bytes, start, offsets[codes[i] + 1]);
      positions[i] = found < 0 ? 0 : text.characters(start, found - sought.length) + 1;
    }
    return numberColumn('integer', positions);
  };
}

/** At most `most` parts, between the occurrences of a separator that is not empty. */
export function splitting(separator: string, most: number): EntryFunction {
  const sought = encodeText(separator);
  const finder = new Finder(sought);
  return ({ bytes }, offsets, codes) => {
    const out = new DictionaryBuilder();
    const ends = new Int32Array(codes.length + 1);
    const parts: number[] = [];
    for (let i = 0; i < codes.length; i++) {
      const end = offsets[codes[i] + 1];
      let from = offsets[codes[i]];
      for (let count = 1; count < most; count++) {
        const found = finder.endOfMatch(bytes, from, end);
        if (found < 0) break;
        parts.push(out.add(bytes, from, found - sought.length));
        from = found;
      }
      ends[i + 1] = parts.push(out.add(bytes, from, end));
    }
    const elements = bytesColumn('string', new Int32Array(parts), out.finish());
    return {
      layout: 'list',
      type: 'array<string>',
      length: codes.length,
      validity: null,
      offsets: ends,
      elements,
    };
  };
}

/** Texts joined end to end; null where any is. */
export function concatenate({ args }: Call, frame: Frame): ColumnData {
  const varying = args.filter((arg) => !isConstant(arg));
  return oncePerValue(frame.evaluateAll(varying), frame.length, (inputs, length) => {
    let next = 0;
    const parts = args.map((arg) =>
      isConstant(arg) ? evaluateOperand(arg, frame) : inputs[next++],
    );
    return { ...joinTexts('', parts as BytesColumn[], length), validity: intersectValidity(parts) };
  });
}

/** Texts joined by a separator, skipping nulls. A part may be a constant of one row. */
export function joinTexts(
  between: string,
  parts: readonly BytesColumn[],
  length: number,
): BytesColumn {
  const separator = encodeText(between);
  const out = new DictionaryBuilder();
  const buffer = new TextBuffer();
  const joined = unfilled(Int32Array, length);
  for (let row = 0; row < length; row++) {
    let isFirst = true;
    for (const { codes, dictionary, validity } of parts) {
      if (!isValid(validity, row)) continue;
      if (!isFirst) buffer.append(separator, 0, separator.length);
      isFirst = false;
      const code = codes[row & rowMask(codes)];
      buffer.append(dictionary.bytes, dictionary.offsets[code], dictionary.offsets[code + 1]);
    }
    joined[row] = buffer.addTo(out);
  }
  return bytesColumn('string', joined, out.finish());
}
