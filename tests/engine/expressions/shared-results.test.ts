import { expect, test } from 'vitest';
import { literal } from '../../../src/engine/expressions/expr.ts';
import { Frame } from '../../../src/engine/expressions/frame.ts';
import { call, columnIn, field } from '../../support/expressions.ts';

const frameOfTwoRows = () =>
  Frame.of({ length: 2, columns: [columnIn('double', [1, 2])] }, { ids: [0], ansi: false });
const plus = (value) => call('+', field(0, 'double'), literal(value, 'double'));

test('a frame computes equal expressions once', () => {
  const frame = frameOfTwoRows();
  const first = frame.evaluate(plus(1));
  expect([...frame.evaluate(plus(2)).values]).toEqual([3, 4]);
  expect(frame.evaluate(plus(1))).toBe(first);
});

test('a frame draws random numbers for each mention', () => {
  const frame = frameOfTwoRows();
  const random = call('rand', literal(1n, 'long'));
  expect(frame.evaluate(random)).not.toBe(frame.evaluate(random));
});
