// How PySpark spells the calls on times and intervals that have no function of their own name.
import type { Writer } from './calls.ts';
import { binary, F, method, text } from './python/code.ts';

function operator(sign: string): Writer {
  return ({ args: [left, right] }, write) => binary(write.column(left), sign, write.operand(right));
}

function named(name: string): Writer {
  return ({ args }, write) => F(name, ...args.map((arg) => write.named(arg)));
}

const inZone: Writer = ({ name, args: [time, zone] }, write) =>
  F(name, write.named(time), write.operand(zone));

const ARITHMETIC = ['+', '-', '*', '/'].flatMap((sign) =>
  ['interval', 'calendar'].map((kind) => [`${kind} ${sign}`, operator(sign)]),
);

export const TIME_CALLS: Readonly<Record<string, Writer>> = {
  ...Object.fromEntries(ARITHMETIC),
  'time +': operator('+'),
  'time -': operator('-'),
  'time between': operator('-'),
  'sequence of times': named('sequence'),
  'interval field': named('date_part'),
  'timestamp of fields': named('make_timestamp'),
  'try timestamp of fields': named('try_make_timestamp'),
  'try parse time': named('try_to_timestamp'),
  'parse local time': (call, write) =>
    method(named('to_timestamp_ntz')(call, write), 'cast', text('timestamp')),
  // PySpark takes a string there for a zone, and not for a column's name.
  from_utc_timestamp: inZone,
  to_utc_timestamp: inZone,
};
