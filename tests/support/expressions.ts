// Evaluates expressions over cells, with no session, on poisoned scratch memory.
import fc from 'fast-check';
import { columnOf } from '../../src/engine/columns/build.ts';
import { asDoubles } from '../../src/engine/columns/longs.ts';
import { valuesOf } from '../../src/engine/columns/read.ts';
import { checkScratch, Scratch, withScratch } from '../../src/engine/columns/scratch.ts';
import { isWholeColumn, wideValuesOf } from '../../src/engine/columns/wholes.ts';
import { installFunctions } from '../../src/engine/expressions/definitions.ts';
import { Frame } from '../../src/engine/expressions/frame.ts';
import { makeCall } from '../../src/engine/expressions/make-call.ts';
import { selectRows } from '../../src/engine/expressions/select-rows.ts';
import { FUNCTIONS } from '../../src/engine/functions/list.ts';

installFunctions(FUNCTIONS);
checkScratch();

export const WIDTHS = ['narrowest', 'doubles', 'wide'];

/** A column of longs or decimals may be held in a wider array than it needs. */
export function columnIn(type, cells, width = 'narrowest') {
  const column = columnOf(type, cells);
  if (!isWholeColumn(column) || width === 'narrowest' || column.values instanceof BigInt64Array)
    return column;
  return { ...column, values: width === 'wide' ? wideValuesOf(column) : asDoubles(column.values) };
}

export const field = (id, type) => ({ kind: 'field', id, type, nullable: true });
export const call = (name, ...args) => makeCall(name, args);

function inFrame(columns, ansi, work) {
  const batch = { length: columns[0].length, columns };
  const scratch = new Scratch();
  try {
    return withScratch(scratch, () => work(Frame.of(batch, { ids: [...columns.keys()], ansi })));
  } finally {
    scratch.close();
  }
}

/** Field `i` is column `i`. */
export function evaluated(expr, columns, ansi = false) {
  return inFrame(columns, ansi, (frame) => valuesOf(frame.evaluate(expr)));
}

export function selected(expr, columns, { ansi = false, wanted = true } = {}) {
  return inFrame(columns, ansi, (frame) => [...selectRows(frame, expr, wanted)]);
}

export function rowsWith(cells, wanted) {
  return [...cells.keys()].filter((row) => cells[row] === wanted);
}

const EDGES = [
  0n,
  10n ** 6n,
  2n ** 26n,
  2n ** 31n,
  2n ** 32n,
  2n ** 52n,
  2n ** 53n,
  2n ** 63n,
  10n ** 38n,
];

/** Whole numbers from `least` to `most`. Those of one draw share a ceiling, so that every width comes up. */
export function wholeCells(least, most, length) {
  const clamp = (value) => (value < least ? least : value > most ? most : value);
  return fc.constantFrom(5n, 1000n, ...EDGES.slice(1)).chain((ceiling) => {
    const edges = [...EDGES.filter((edge) => edge < ceiling), ceiling];
    const nearEdge = fc
      .tuple(fc.constantFrom(...edges), fc.bigInt(-2n, 1n), fc.constantFrom(1n, -1n))
      .map(([edge, step, sign]) => sign * (edge + step));
    const cell = fc.oneof(nearEdge, fc.bigInt(-ceiling, ceiling)).map(clamp);
    return fc.array(fc.option(cell, { freq: 8 }), { minLength: length, maxLength: length });
  });
}

export function forAll(numRuns, ...given) {
  fc.assert(fc.property(...given), { seed: 17, numRuns });
}
