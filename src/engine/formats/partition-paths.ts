// A table written with partitionBy has a folder for each value, such as `year=2024`, as in Hive.

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

function escaped(text: string): string {
  return text.replace(
    /["#%'*/:=?\\{[\]^]|\p{Cc}/gu,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

function unescaped(text: string): string {
  return text.replace(/%([\dA-F]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

export function partitionFolder(name: string, value: string | null): string {
  return `${escaped(name)}=${value ? escaped(value) : NULL_FOLDER}`;
}

/** The values that the folders of a relative path give, by column. */
export function partitionValues(path: string): Map<string, string | null> {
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
