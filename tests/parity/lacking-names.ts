// Writes src/engine/functions/lacking/names.ts from the names that live Spark has.

/** The first pattern that fits Spark's group and the name, with a space between, decides. */
const GROUPS = Object.entries({
  'Avro and Protobuf': /^(avro|protobuf)_/,
  Ciphers: /aes_/,
  Collations: / collat/,
  Geometry: /^st_/,
  'Java and Python': /reflect|java_|python_|_udf$|udtf$|udt$/,
  'Partition transforms': / (years|months|days|hours|bucket)$/,
  'Sessions and files': /user$| current_(path|catalog|database|schema)| input_file_|sql_keywords/,
  'Sketches and bitmaps': /sketch|hll_|kll_|theta_| tuple_|top_k|bitmap_|histogram/,
  'Other kinds of time': /_ntz$|_nanos$|(?<!window)[ _](local)?time(_|$)/,
  Variant: /^variant_/,
  Vectors: /^vector_/,
  XML: /^xml_/,
  Others: /./,
});

/** `functions` are `{ name, group }`, where the group is Spark's. */
export function lackingNamesSource(functions) {
  const groupOf = ({ name, group }) => GROUPS.find(([, fits]) => fits.test(`${group} ${name}`))[0];
  const statements = GROUPS.flatMap(([group]) => {
    const names = functions.filter((each) => groupOf(each) === group).map(({ name }) => name);
    const lines = `${names.sort().join(', ')},`.match(/\w.{0,96},/g);
    if (!lines) return [];
    return `// prettier-ignore\n/** @internal */\nexport const {\n  ${lines.join('\n  ')}\n} = refusals('${group}');\n`;
  });
  return `// The functions that Spark has and Percik lacks. Each throws by name, and has no public type.
// \`npm run test:spark -- functions -u\` writes this file from live Spark.
import { refusals } from './refusal.ts';

${statements.join('\n')}`;
}
