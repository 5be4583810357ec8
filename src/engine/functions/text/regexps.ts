import type { Definition } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { positionAt } from '../characters.ts';
import { define, family, printedAs } from '../define.ts';
import { javaRegex, matching } from '../patterns.ts';

const PARAMS = ['str string', 'regexp string'] as const;

function testNamed(name: string): Definition & { params: typeof PARAMS; doc: string } {
  return {
    name,
    doc: 'The same as `rlike`.',
    params: PARAMS,
    rewrite: (args) => makeCall('rlike', args),
    format: printedAs(name.toUpperCase()),
  };
}

export const regexp = define(testNamed('regexp'));
export const regexp_like = define(testNamed('regexp_like'));

export const regexp_count = define({
  ...matching(javaRegex, (text, pattern) => pattern.extract(text, 0).length),
  name: 'regexp_count',
  doc: 'How many times a regular expression matches.',
  params: PARAMS,
  returns: 'integer',
});

export const regexp_instr = define({
  ...matching(javaRegex, (text, pattern) => positionAt(text, pattern.indexIn(text))),
  name: 'regexp_instr',
  doc: 'The position of the first match, from 1; 0 if there is none. As in Spark, that is the start of the whole match for any `idx`.',
  params: [...PARAMS, 'idx? integer=0'],
  returns: 'integer',
});

export const regexp_substr = define({
  name: 'regexp_substr',
  doc: 'The first match; null if there is none, or if it is empty.',
  params: PARAMS,
  rewrite: (args) => {
    const match = makeCall('regexp_extract', [...args, literal(0, 'integer')]);
    return makeCall('nullif', [match, literal('', 'string')]);
  },
});

export const REGEXP_FUNCTIONS = family(
  regexp,
  regexp_like,
  regexp_count,
  regexp_instr,
  regexp_substr,
);
