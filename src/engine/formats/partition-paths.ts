// A table written with partitionBy has a folder for each value, such as `year=2024`, as in Hive.

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

function hexOf(char: string, digits: number): string {
  return char.charCodeAt(0).toString(16).toUpperCase().padStart(digits, '0');
}

function escaped(text: string): string {
  return text.replace(/["#%'*/:=?\\{[\]^]|\p{Cc}/gu, (char) => `%${hexOf(char, 2)}`);
}

function unescaped(text: string): string {
  return text.replace(/%([\dA-F]{2}|u[\dA-F]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code.replace(/^u/i, ''), 16)),
  );
}

function escapedValue(value: string | null): string {
  if (!value) return NULL_FOLDER;
  return value === NULL_FOLDER ? `%5F${value.slice(1)}` : escaped(value);
}

/** Empty text shares the folder of null, as in Spark. Any other two values get two names. */
export function partitionFolder(name: string, value: string | null): string {
  const folder = `${escaped(name)}=${escapedValue(value)}`;
  // Paths are stored in NFC, which would change such a value and might merge it with another.
  if (folder === folder.normalize('NFC')) return folder;
  return folder.replace(/[^ -~]/g, (char) => `%u${hexOf(char, 4)}`);
}

/** The values that the folders of a relative path give, by column. */
function partitionValues(path: string): Map<string, string | null> {
  const pairs = path
    .split('/')
    .slice(0, -1)
    .flatMap((folder) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      return name
        ? [[unescaped(name), value === NULL_FOLDER ? null : unescaped(value)] as const]
        : [];
    });
  return new Map(pairs);
}

/** As in Spark, folders that are part of the path asked for give no column. */
export function partitionValuesBelow(asked: string, path: string): Map<string, string | null> {
  const folder = asked.replace(/\/*$/, '/');
  if (path.startsWith(folder)) return partitionValues(path.slice(folder.length));
  const given = partitionValues(folder);
  return new Map([...partitionValues(path)].filter(([name]) => !given.has(name)));
}
