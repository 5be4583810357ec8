import { internalError } from '../../../common/errors.ts';
import { remembering } from '../../../common/remembering.ts';
import type { DataType, Kind, StructField, StructType } from '../definition.ts';
import { formatNullable, nullableCast, nullableFromJs, nullableToJs } from '../nullable.ts';
import { convertingRowMaker, entryOf, isRecord } from '../values/rows.ts';
import type { Value } from '../values/value.ts';

export function isStruct(type: DataType): type is StructType {
  return type.startsWith('struct<');
}

export function structOf(fields: readonly StructField[]): StructType {
  const quoted = (name: string): string =>
    /^\w+$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  return `struct<${fields.map(({ name, type }) => `${quoted(name)}:${type}`).join(',')}>`;
}

export const structFields = remembering((type: StructType): readonly StructField[] =>
  splitFields(type.slice('struct<'.length, -1)).map((field) => {
    if (!field) throw internalError(`The type ${type} is malformed`);
    return field as StructField;
  }),
);

/** Cuts at the commas that are outside all brackets and quoted names. */
export function splitAtCommas(text: string): string[] {
  const entries = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/`[^`]*`|[^]/g)) {
    if (token === '<' || token === '(') depth++;
    if (token === '>' || token === ')') depth--;
    if (token === ',' && depth === 0) entries.push('');
    else entries[entries.length - 1] += token;
  }
  return text.trim() ? entries : [];
}

/** Cuts `a:int, b array<string>` into names and type texts; a malformed entry is `undefined`. */
export function splitFields(text: string): ({ name: string; type: string } | undefined)[] {
  return splitAtCommas(text).map((entry) => {
    const match = /^(?:`((?:[^`]|``)*)`|([^\s:`]+))(?:\s*:|\s)\s*([^]+)$/.exec(entry.trim());
    return match ? { name: match[2] ?? match[1].replaceAll('``', '`'), type: match[3] } : undefined;
  });
}

/** A value is the array of its members' values. */
export const structKind: Kind = {
  words: {},
  parseName(text, { parseSchema }) {
    const match = /^struct\s*<([^]*)>$/i.exec(text);
    return match ? structOf(parseSchema(match[1])) : undefined;
  },
  define(type: StructType, definitionOf) {
    const names = structFields(type).map(({ name }) => name);
    const members = structFields(type).map((field) => definitionOf(field.type));
    const membersFromJs = members.map(nullableFromJs);
    const makeRow = convertingRowMaker(names, members.map(nullableToJs));
    return {
      type,
      sqlName: `struct<${members.map(({ sqlName }, i) => `${names[i]}:${sqlName}`).join(',')}>`,
      family: 'nested',
      storage: { layout: 'struct' },
      fromJs(value, where) {
        const items = isRecord(value) ? names.map((name) => entryOf(value, name)) : value;
        if (!Array.isArray(items) || items.length !== names.length) return null;
        return membersFromJs.map((convert, i) => convert(items[i], where));
      },
      toJs: (items: Value[]) => makeRow((field) => items[field]),
      format: (items: Value[], style) =>
        `{${members.map((member, i) => formatNullable(items[i], member, style)).join(', ')}}`,
      castTo(target, strict) {
        if (!isStruct(target.type)) return undefined;
        const wanted = structFields(target.type);
        if (wanted.length !== members.length) return undefined;
        const casts = members.map((member, i) =>
          nullableCast(member, definitionOf(wanted[i].type), strict),
        );
        if (!casts.every((cast) => cast !== undefined)) return undefined;
        return (items: Value[]) => items.map((item, i) => casts[i](item));
      },
    };
  },
};
