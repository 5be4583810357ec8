import fc from 'fast-check';
import { expect, test } from 'vitest';
import { valuesOf } from '../../../src/engine/columns/read.ts';
import { Cells } from '../../../src/engine/formats/cells/cells.ts';
import { parseIsoTimestamp, parseWhole } from '../../../src/engine/formats/cells/plain-values.ts';
import type { ByteParser } from '../../../src/engine/formats/cells/plain-values.ts';
import { NONE } from '../../../src/engine/formats/csv/dialect.ts';
import { SHAPE_SIZE } from '../../../src/engine/formats/csv/records.ts';
import { tokenize } from '../../../src/engine/formats/csv/tokenize.ts';
import type { Extent } from '../../../src/engine/formats/csv/tokenize.ts';

const encode = (text: string) => new TextEncoder().encode(text);
const textOf = (parts: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...parts), maxLength, size: 'max' });

function cellsOf(texts: string[]) {
  let end = 0;
  const bounds = texts.flatMap((text) => [end, (end += encode(text).length)]);
  return new Cells(encode(texts.join('')), Int32Array.from(bounds), 0, 2, texts.length);
}

function parsed(parse: ByteParser, text: string) {
  const values = new Float64Array(2);
  return parse(cellsOf(['9 -:9999', text]), values, 1) === 2 ? values[1] : undefined;
}

test('runs of plain lines are cut as they are when each line is read alone', () => {
  const plainField = fc.oneof(
    textOf([...'abé1'], 20),
    textOf([...'a|, '], 9).map((t) => `"${t}"`),
  );
  const table = fc.record({
    rows: fc.array(fc.array(plainField, { minLength: 3, maxLength: 3 }), { minLength: 1 }),
    oddLines: fc.array(fc.array(textOf([...'aa |"\\#!\t\r'], 3), { minLength: 1, maxLength: 4 })),
    separator: fc.constantFrom(',', '\t', ' '),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    escape: fc.constantFrom(NONE, 34, 92),
    trims: fc.boolean(),
    last: fc.integer({ min: 35_000, max: 70_000 }),
    footer: fc.integer({ min: 35_000, max: 90_000 }),
  });
  const check = fc.property(table, ({ rows, oddLines, separator, lineEnd, ...rest }) => {
    const { escape, trims, last, footer } = rest;
    const lines = rows.map((row) => row.join('|') + lineEnd).join('');
    const run = lines.repeat(Math.ceil(60_000 / lines.length / (oddLines.length + 1)));
    const text = run + oddLines.map((fields) => fields.join('|') + lineEnd + run).join('');
    const dialect = {
      separator: encode(separator),
      byBlanks: false,
      quote: 34,
      escape,
      comment: 35,
      multiLine: true,
      trimsStart: trims,
      trimsEnd: trims,
    };
    const cut = (limit: Pick<Extent, 'mostRecords'>) => {
      const bytes = encode(text.replaceAll('|', separator));
      const leads = new Uint8Array(256).fill(1, 33, 34);
      const takes = (start: number) => start >= footer || bytes[start] === 33;
      const filter = { leads, from: footer, takes };
      const records = tokenize(bytes, dialect, { start: 0, last, width: 3, filter, ...limit });
      const shapes = records.shapes.subarray(0, SHAPE_SIZE * records.length).join();
      return { ...records, bounds: records.bounds.join(), shapes };
    };
    // With a limit on the records, the kernel is not used.
    expect(cut({})).toEqual(cut({ mostRecords: 1e6 }));
  });
  fc.assert(check, { seed: 1, numRuns: Number(process.env.RUNS ?? 40) });
});

test('whole numbers are read, and nothing that only looks like one', () => {
  const check = fc.property(textOf([...'01234567890123456789/:-é'], 11), (text) => {
    const expected = /^-?(0|[1-9]\d*)$/.test(text) ? Number(text) : undefined;
    expect(parsed(parseWhole, text)).toBe(expected);
  });
  fc.assert(check, { seed: 1, numRuns: 2000 });
});

test('timestamps of whole seconds are read, and refused with any character wrong', () => {
  const moment = fc.date({ min: new Date('0001'), max: new Date('9999'), noInvalidDate: true });
  const check = fc.property(moment, fc.nat(18), (date, wrong) => {
    const text = date.toISOString().slice(0, 19);
    expect(parsed(parseIsoTimestamp, text)).toBe(Date.parse(`${text}Z`) * 1000);
    const damaged = `${text.slice(0, wrong)};${text.slice(wrong + 1)}`;
    expect(parsed(parseIsoTimestamp, damaged)).toBeUndefined();
  });
  fc.assert(check, { seed: 1, numRuns: 300 });
  expect(parsed(parseIsoTimestamp, '2023-02-29 00:00:00')).toBeUndefined();
  expect(parsed(parseIsoTimestamp, '2023-02-28 24:00:00')).toBeUndefined();
});

test('short texts that are nearly alike stay apart', () => {
  const check = fc.property(fc.array(textOf([...'aaaa\0b'], 14), { size: 'large' }), (texts) => {
    expect(valuesOf(cellsOf(texts).text())).toEqual(texts.map((text) => text || null));
  });
  fc.assert(check, { seed: 1, numRuns: 20 });
});
