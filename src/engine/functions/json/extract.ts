// Functions that look into JSON without a schema. They give null for a text that is not JSON.
import type { Definition } from '../../expressions/definitions.ts';
import { byRow, byRowWith } from '../../expressions/evaluators.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { arrayOf, structOf } from '../../types/data-type.ts';
import { define, family, memoized } from '../define.ts';
import { parsePath, textAtPath } from './path.ts';
import { JsonReader } from './reader.ts';

const LIBERTIES = { allowSingleQuotes: true, allowUnquotedControlChars: true };

function readOrNull<T>(text: string, read: (reader: JsonReader) => T): T | null {
  return JsonReader.attempt(text, LIBERTIES, read) ?? null;
}

export const get_json_object = define({
  name: 'get_json_object',
  doc: 'The part of a JSON text at a path such as `$.items[0].name`, as text. `[*]` stands for every item.',
  params: ['col string', 'path =string plain'],
  nullable: true,
  evaluate: byRowWith(() => {
    const stepsOf = memoized(parsePath);
    return (text: string, path: string) => {
      const steps = stepsOf(path);
      return steps ? readOrNull(text, (reader) => textAtPath(reader, steps)) : null;
    };
  }),
});

function countItems(reader: JsonReader): number | null {
  if (reader.kind() !== 'array') return null;
  let count = 0;
  reader.eachItem(() => {
    reader.skip();
    count++;
  });
  return count;
}

export const json_array_length = define({
  name: 'json_array_length',
  doc: 'The number of items of a JSON array.',
  params: ['col string'],
  returns: 'integer',
  nullable: true,
  evaluate: byRow((text: string) => readOrNull(text, countItems)),
});

function listNames(reader: JsonReader): string[] | null {
  if (reader.kind() !== 'object') return null;
  const names: string[] = [];
  reader.eachMember((name) => {
    reader.skip();
    names.push(name);
  });
  return names;
}

export const json_object_keys = define({
  name: 'json_object_keys',
  doc: 'The keys of a JSON object.',
  params: ['col string'],
  returns: 'array<string>',
  nullable: true,
  evaluate: byRow((text: string) => readOrNull(text, listNames)),
});

type Texts = (string | null)[];

function pickMembers(reader: JsonReader, wanted: Texts): Texts | null {
  if (reader.kind() !== 'object') return null;
  let texts: Texts = wanted.map(() => null);
  reader.eachMember((name) => {
    if (!wanted.includes(name) || reader.kind() === 'null') return reader.skip();
    const text = reader.asText();
    texts = texts.map((earlier, i) => (wanted[i] === name ? text : earlier));
  });
  return texts;
}

const TUPLE_PARAMS = ['col string', '...fields =string plain'] as const;

/** An array of one struct, so that `inline` makes the row. */
const tupleRow: Definition = {
  name: 'json tuple',
  params: TUPLE_PARAMS,
  returns: (args) =>
    arrayOf(structOf(args.slice(1).map((_, i) => ({ name: `c${i}`, type: 'string' })))),
  nullable: false,
  evaluate: byRowWith(
    () =>
      (text: string | null, ...names: Texts) => [
        text === null ? null : readOrNull(text, (reader) => pickMembers(reader, names)),
      ],
    { takesNulls: true },
  ),
};

export const json_tuple = define({
  name: 'json_tuple',
  doc: 'The named members of a JSON object as text, each in a column of its own.',
  params: TUPLE_PARAMS,
  rewrite: (args) => makeCall('inline', [makeCall('json tuple', args)]),
});

export const JSON_EXTRACT_FUNCTIONS = family(
  get_json_object,
  json_array_length,
  json_object_keys,
  tupleRow,
  json_tuple,
);
