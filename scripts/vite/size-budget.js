import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

/**
 * Fails the build if some chunks, with all that they import at once, are too large gzipped.
 * `alsoFetched` are the paths of other files that count.
 */
export function sizeBudget({ what, kilobytes, isFetched, alsoFetched = [] }) {
  return {
    name: 'percik:size-budget',
    apply: 'build',
    writeBundle(_, bundle) {
      const files = new Set(Object.values(bundle).filter(isFetched));
      for (const { imports = [], viteMetadata } of files)
        for (const name of [...imports, ...(viteMetadata?.importedCss ?? [])])
          files.add(bundle[name]);
      const contents = [
        ...[...files].map(({ code, source }) => code ?? source),
        ...alsoFetched.map((path) => readFileSync(path)),
      ];
      const size = Math.ceil(
        contents.reduce((sum, content) => sum + gzipSync(content).length, 0) / 1000,
      );
      const verdict = `${what} is ${size} kB gzipped, of a budget of ${kilobytes}.`;
      if (size > kilobytes) this.error(`${verdict} Load something later, with import().`);
      console.log(verdict);
    },
  };
}
