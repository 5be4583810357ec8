// How PySpark spells the calls on times and intervals that have no function of their own name.
import type { Writer } from './calls.ts';
import { binary, F } from './python/code.ts';

function operator(sign: string): Writer {
  return ({ args: [left, right] }, write) => binary(write.column(left), sign, write.operand(right));
}

const ARITHMETIC = ['+', '-', '*', '/'].flatMap((sign) =>
  ['interval', 'calendar'].map((kind) => [`${kind} ${sign}`, operator(sign)]),
);

export const TIME_CALLS: Readonly<Record<string, Writer>> = {
  ...Object.fromEntries(ARITHMETIC),
  'time +': operator('+'),
  'time -': operator('-'),
  'time between': operator('-'),
  'sequence of times': ({ args }, write) => F('sequence', ...args.map((arg) => write.named(arg))),
};
