import { createHash } from 'node:crypto';
import { strToU8, zipSync } from 'fflate';

/** A small wheel, with its entry for a lock file. Unless `files` says otherwise, its module holds its name. */
export function wheel(name, { depends = [], requires = depends, files, version = '1.0' } = {}) {
  const headers = [
    `Name: ${name}`,
    `Version: ${version}`,
    ...requires.map((requirement) => `Requires-Dist: ${requirement}`),
  ];
  const texts = {
    ...(files ?? { [`${name}/__init__.py`]: `NAME = "${name}"\n` }),
    [`${name}-${version}.dist-info/METADATA`]: `${headers.join('\n')}\n\nRequires-Dist: prose\n`,
  };
  const content = Buffer.from(
    zipSync(Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, strToU8(text)]))),
  );
  const entry = {
    name,
    version,
    file_name: `${name}-${version}-py3-none-any.whl`,
    sha256: createHash('sha256').update(content).digest('hex'),
    imports: [name],
    depends,
    install_dir: 'site',
  };
  return { entry, content };
}

/** The wheels by their file names, for `staticHost`. */
export function filesOf(wheels) {
  return Object.fromEntries(wheels.map(({ entry, content }) => [entry.file_name, content]));
}

export function entriesOf(wheels) {
  return Object.fromEntries(wheels.map(({ entry }) => [entry.name, entry]));
}
