import { unsupported } from '../../../common/errors.ts';

/** What a user can do instead, for each group of Spark's functions that Percik lacks. */
const ADVICE = {
  'Avro and Protobuf': 'Convert the data to JSON or Parquet first.',
  Ciphers: 'Encrypt or decrypt the data before you load it. For a digest, use sha2.',
  Collations: 'Compare lower(text) to ignore case.',
  Geometry: 'Keep the coordinates in columns of numbers.',
  'Java and Python': 'Write the function with F.udf.',
  'Partition transforms': 'Compute the column, and give it to partitionBy.',
  'Sessions and files': 'Put the value in a column with lit.',
  'Sketches and bitmaps': 'Use an exact aggregate, such as count(DISTINCT …) or percentile.',
  'Other kinds of time': 'Use a timestamp, with hour, minute and second.',
  Variant: 'Use from_json or get_json_object.',
  Vectors: 'Use zip_with and aggregate on the arrays.',
  XML: 'Use regexp_extract, or convert the data to JSON first.',
  Others: 'Combine other functions, or write it with F.udf.',
} as const;

export type LackingGroup = keyof typeof ADVICE;

/** Stands for a function that Percik lacks, and throws when it is called. */
export interface Refusal {
  (): never;
  readonly lacking: LackingGroup;
}

/** Gives a refusal for whatever name is read from it. So a list of exports spells each name once. */
export function refusals(group: LackingGroup): Record<string, Refusal> {
  const refusalOf = (name: string): Refusal => {
    const refuse = (): never => {
      throw unsupported(`the function ${name}`, ADVICE[group]);
    };
    return Object.assign(refuse, { lacking: group });
  };
  return new Proxy({}, { get: (_, name) => refusalOf(String(name)) });
}

export function isRefusal(value: unknown): value is Refusal {
  return typeof value === 'function' && 'lacking' in value;
}
