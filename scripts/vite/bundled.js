import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { lazyText } from './side-scripts.js';

const ID = 'virtual:bundled';
const NOTEBOOK = /\.(ipynb|md|py)$/;

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && !/^(\.|readme\b)/i.test(entry.name))
    .map(({ name }) => ({ name: name.normalize('NFC'), path: join(folder, name) }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}

function courseFiles() {
  const folder = process.env.PERCIK_COURSE;
  if (!folder) return [];
  if (existsSync(folder)) return filesIn(folder);
  throw new Error(
    `PERCIK_COURSE is "${folder}", but there is no such folder. Correct it, or unset it.`,
  );
}

const HELPERS = `
const fetched = async (url) => {
  const response = await fetch(url);
  if (response.ok) return response.blob();
  throw new Error(url + ' could not be fetched. Check the connection.');
};
const decoded = (base64) => {
  const [text, pieces] = [atob(base64), []];
  for (let at = 0; at < text.length; at += 2 ** 20)
    pieces.push(Uint8Array.from(text.slice(at, at + 2 ** 20), (char) => char.charCodeAt(0)));
  return new Response(new Blob(pieces).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
};`;

/** The samples, and the files in the folder that PERCIK_COURSE names, as each form of the site can get them. */
export function bundledFiles() {
  let config;
  function loaderOf(plugin, { name, path }, url) {
    const base64 = () => gzipSync(readFileSync(path)).toString('base64');
    if (config.mode === 'widget')
      return `async () => decoded(await (${lazyText(plugin, name, base64())})())`;
    if (config.mode === 'single-file' || (config.command === 'serve' && !url))
      return `async () => decoded("${base64()}")`;
    if (url) return `() => fetched(${JSON.stringify(url)})`;
    const fileName = `course/${plugin.count++}-${name.replace(/[^\w.]+/g, '-')}`;
    plugin.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
    return `() => fetched("./${fileName}")`;
  }
  return {
    name: 'percik:bundled',
    configResolved: (resolved) => void (config = resolved),
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    load(id) {
      if (id !== `\0${ID}`) return null;
      const plugin = { count: 0, emitFile: (file) => this.emitFile(file) };
      const table = (files, urlOf = () => undefined) =>
        `{${files.map((file) => `${JSON.stringify(file.name)}: ${loaderOf(plugin, file, urlOf(file))}`)}}`;
      const course = courseFiles();
      return `${HELPERS}
export const samples = ${table(filesIn('public/datasets'), ({ name }) => `./datasets/${name}`)};
export const courseData = ${table(course.filter(({ name }) => !NOTEBOOK.test(name)))};
export const notebooks = ${table(course.filter(({ name }) => NOTEBOOK.test(name)))};`;
    },
  };
}
