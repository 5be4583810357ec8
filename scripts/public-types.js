// Two mends to the library's types, which neither TypeScript nor API Extractor can make.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

function rewrite(file, change) {
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

const COLUMN_FUNCTION = /(?:import\("[^"]*"\)\.)?ColumnFunction<readonly (\[[^\]]*\])>/g;
const RESERVED = ['default'];

/** One entry of a definition's `params`, as a parameter in TypeScript. */
function parameterOf(text) {
  const [, dots, word, mark = ''] = /^(\.{3})?(\w+)(\?)?/.exec(text);
  const name = RESERVED.includes(word) ? `${word}Value` : word;
  return dots
    ? `...${name}: (ColumnOrValue | readonly ColumnOrValue[])[]`
    : `${name}${mark}: ColumnOrValue`;
}

/** A type cannot take its parameters' names from strings, so this writes each function's out. */
export function spellOutFunctions(folder) {
  const columns = join(folder, 'engine/expressions/column.ts');
  for (const name of readdirSync(join(folder, 'engine/functions'), { recursive: true })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = join(folder, 'engine/functions', name);
    const from = `import("${relative(dirname(file), columns).replaceAll(sep, '/')}")`;
    const signatureOf = (_, params) =>
      `(${JSON.parse(params).map(parameterOf).join(', ')}) => Column`.replace(
        /\bColumn(OrValue)?\b/g,
        `${from}.$&`,
      );
    rewrite(file, (text) => text.replace(COLUMN_FUNCTION, signatureOf));
  }
}

const TOP_LEVEL_VALUE = /^export (declare (?:abstract class|class|const|function) (\w+))/gm;
const NAMESPACE = /^(export declare namespace (\w+) \{\n\s*export \{)([^}]*)/gm;

/**
 * API Extractor turns `export type` of a class into a plain export, so that importing the class
 * would compile and then fail. `values` are what the built module really exports.
 */
export function markTypesOnly(file, values) {
  const types = new Set();
  const unexport = (whole, declaration, name) => {
    if (name in values) return whole;
    types.add(name);
    return declaration;
  };
  const markMembers = (_, opening, namespace, members) =>
    opening +
    members.replace(/(?:\w+ as )?(\w+)/g, (member, name) =>
      name in values[namespace] ? member : `type ${member}`,
    );
  rewrite(file, (text) => {
    const marked = text.replace(TOP_LEVEL_VALUE, unexport).replace(NAMESPACE, markMembers);
    return `${marked}export type { ${[...types].join(', ')} };\n`;
  });
}
