// The functions and constants that steps use, gathered from the modules of the jobs.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import {
  declarationsUsedBy,
  exportNamed,
  originOf,
  parseModule,
  topStatementOf,
} from './module.js';

const PUBLIC_API = fileURLToPath(new URL('../../src/index.ts', import.meta.url));
const JOBS = fileURLToPath(new URL('../../src/jobs/', import.meta.url));
const SIDE_BY_SIDE = fileURLToPath(new URL('../../src/common/side-by-side.ts', import.meta.url));

/** Every notebook has these. */
const GIVEN = ['F', 'ml', 'ops', 'Window'];
const RESERVED = [
  ...GIVEN,
  'spark',
  'sc',
  'percik',
  'chart',
  'print',
  'display',
  'sample',
  'sleep',
];

function sourceOf({ file }, statement) {
  const comment = statement.jsDoc?.at(-1)?.getText(file);
  const code = statement.getText(file).replace(/^export /, '');
  return comment ? `${comment}\n${code}` : code;
}

export class Helpers {
  #modules = new Map();
  /** A notebook has one scope, so a name can mean only one thing. */
  #owners = new Map(RESERVED.map((name) => [name, 'the notebook']));
  #watch;

  constructor(watch) {
    this.#watch = watch;
  }

  moduleAt(path) {
    if (!this.#modules.has(path)) {
      this.#watch(path);
      this.#modules.set(path, parseModule(path));
    }
    return this.#modules.get(path);
  }

  /** Returns false if the owner has the name already. */
  claim(name, owner) {
    const earlier = this.#owners.get(name);
    if (earlier !== undefined && earlier !== owner)
      throw new Error(
        `In a notebook, ${name} of ${owner} would hide that of ${earlier}. Rename it.`,
      );
    this.#owners.set(name, owner);
    return earlier === undefined;
  }

  /** The source of what some code needs and no earlier code needed, each before its users. */
  neededBy(module, node) {
    return declarationsUsedBy(module, node).flatMap((declaration) =>
      ts.isImportSpecifier(declaration)
        ? this.#imported(module, declaration)
        : this.#declared(module, declaration),
    );
  }

  #declared(module, declaration) {
    if (ts.isImportClause(declaration) || ts.isNamespaceImport(declaration))
      throw new Error(`Steps can use only named imports, unlike ${declaration.getText()}.`);
    const statement = topStatementOf(declaration);
    if (!statement || !this.claim(declaration.name.getText(), module.path)) return [];
    return [...this.neededBy(module, statement), sourceOf(module, statement)];
  }

  #imported(module, specifier) {
    const { path, name } = originOf(module, specifier);
    const local = specifier.name.text;
    if (path === PUBLIC_API) {
      const isNew = !GIVEN.includes(local) && this.claim(local, path);
      return isNew ? [`import { ${specifier.getText()} } from 'percik';`] : [];
    }
    const canBeCopied = path.startsWith(JOBS) || path === SIDE_BY_SIDE;
    if (!canBeCopied || local !== name)
      throw new Error(
        `Steps cannot use ${local} in ${module.path}: a notebook could not import it.`,
      );
    const other = this.moduleAt(path);
    return this.#declared(other, exportNamed(other, name));
  }
}
