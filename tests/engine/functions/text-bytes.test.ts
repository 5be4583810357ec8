// Holds the functions on UTF-8 bytes to plain calculations on strings.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literal } from '../../../src/engine/expressions/expr.ts';
import {
  call,
  columnIn,
  evaluated,
  field,
  forAll,
  rowsWith,
  selected,
} from '../../support/expressions.ts';

const textOf = (letters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), maxLength, size: 'max' });
const text = fc.oneof(textOf('ab ', 14), textOf('aAzZ@[`{ .|', 90), textOf('ab é€😀ßΣ', 14));
const part = fc.oneof(textOf('ab ', 3), textOf('a.|é😀', 2));
const count = fc.oneof(fc.integer({ min: -16, max: 16 }), fc.constantFrom(2 ** 31 - 1, -(2 ** 31)));
/** Repeats make the dictionary smaller than the column, which takes the other of two paths. */
const texts = fc
  .tuple(fc.array(fc.option(text), { minLength: 1, maxLength: 6 }), fc.boolean())
  .map(([cells, repeats]) => (repeats ? [...cells, ...cells, ...cells] : cells));

const constant = (value) => literal(value, typeof value === 'string' ? 'string' : 'integer');
const escaped = (plain) => plain.replace(/[.|]/g, '\\$&');

function substring(value, position, length) {
  const letters = [...value];
  const first = position < 0 ? letters.length + position : Math.max(position - 1, 0);
  return letters.filter((_, i) => i >= first && i < first + length).join('');
}

const FUNCTIONS = {
  length: [[], (value) => [...value].length],
  lower: [[], (value) => value.toLowerCase()],
  upper: [[], (value) => value.toUpperCase()],
  trim: [[], (value) => value.replace(/^ +| +$/g, '')],
  ltrim: [[part], (value, letters) => value.replace(new RegExp(`^[${letters}]+`, 'u'), '')],
  substring: [[count, count], substring],
  left: [[count], (value, length) => substring(value, 1, length)],
  right: [[count], (value, length) => (length > 0 ? [...value].slice(-length).join('') : '')],
  replace: [
    [part, part],
    (value, sought, other) => (sought ? value.replaceAll(sought, other) : value),
  ],
  concat: [[part, text], (...values) => values.join('')],
  instr: [
    [part],
    (value, sought) =>
      value.includes(sought) ? [...value.slice(0, value.indexOf(sought))].length + 1 : 0,
  ],
  ilike: [
    [textOf('aAzZÉ', 2).map((sought) => `%${sought}%`)],
    (value, pattern) => value.toLowerCase().includes(pattern.slice(1, -1).toLowerCase()),
  ],
  contains: [[part], (value, sought) => value.includes(sought)],
  startswith: [[part], (value, sought) => value.startsWith(sought)],
  endswith: [[part], (value, sought) => value.endsWith(sought)],
  like: [
    [fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join('%'))],
    (value, pattern) => new RegExp(`^${escaped(pattern).replaceAll('%', '.*')}$`, 'u').test(value),
  ],
  split: [
    [part.filter((separator) => separator !== '').map(escaped), fc.integer({ min: -1, max: 3 })],
    (value, pattern, limit) => {
      const separator = pattern.replaceAll('\\', '');
      const parts = value.split(separator);
      return limit > 0 && parts.length > limit
        ? [...parts.slice(0, limit - 1), parts.slice(limit - 1).join(separator)]
        : parts;
    },
  ],
};

test.each(Object.keys(FUNCTIONS))('%s', (name) => {
  const [arbitraries, calculate] = FUNCTIONS[name];
  forAll(120, texts, fc.tuple(...arbitraries), (cells, constants) => {
    const expr = call(name, field(0, 'string'), ...constants.map(constant));
    const columns = [columnIn('string', cells)];
    const expected = cells.map((cell) => (cell === null ? null : calculate(cell, ...constants)));
    expect(evaluated(expr, columns)).toEqual(expected);
    if (expr.type === 'boolean')
      expect(selected(call('not', expr), columns)).toEqual(rowsWith(expected, false));
  });
});

test('concat_ws skips nulls', () =>
  forAll(50, texts, part, (cells, separator) => {
    const others = cells.toReversed();
    const expr = call('concat_ws', constant(separator), field(0, 'string'), field(1, 'string'));
    expect(evaluated(expr, [columnIn('string', cells), columnIn('string', others)])).toEqual(
      cells.map((cell, row) => [cell, others[row]].filter((each) => each !== null).join(separator)),
    );
  }));

test('concat of two columns is null where either is', () =>
  forAll(50, texts, (cells) => {
    const others = cells.toReversed();
    const expr = call('concat', field(0, 'string'), constant('-'), field(1, 'string'));
    expect(evaluated(expr, [columnIn('string', cells), columnIn('string', others)])).toEqual(
      cells.map((cell, row) =>
        cell === null || others[row] === null ? null : `${cell}-${others[row]}`,
      ),
    );
  }));

test('texts that repeat are joined once for each pair, to the same answer', () => {
  const firsts = Array.from({ length: 60 }, (_, row) => ['a', null, 'é'][row % 3]);
  const seconds = Array.from({ length: 60 }, (_, row) => ['', 'b', null, 'c'][row % 4]);
  const expr = call('concat_ws', constant('-'), field(0, 'string'), field(1, 'string'));
  expect(evaluated(expr, [columnIn('string', firsts), columnIn('string', seconds)])).toEqual(
    firsts.map((first, row) => [first, seconds[row]].filter((each) => each !== null).join('-')),
  );
});
