import { parse } from 'acorn';
import type { ImportDeclaration, ModuleDeclaration, Node, Pattern, Statement } from 'acorn';
import { transform } from 'sucrase';
import { PercikError } from '../common/errors.ts';
import { WATCHER, withWatchedOperands } from './column-operators.ts';
import type { Watcher } from './column-operators.ts';

/** The name by which a cell's code reaches the notebook's variables. */
const SCOPE = '$notebook';

export interface CompiledCell {
  /** The variables that it declares, which must be in the scope before it runs. */
  readonly names: readonly string[];
  /** Gives the value of its last statement, if that is an expression. */
  run(scope: object, watch: Watcher): Promise<unknown>;
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}

function syntaxError(message: string): PercikError {
  return new PercikError('SYNTAX_ERROR', message);
}

function imports({ source, specifiers }: ImportDeclaration): string {
  if (source.value !== 'percik')
    throw syntaxError(
      `A cell cannot import ${source.raw}. It has spark, sc, F, ml, ops, types and Window already, and can import only from 'percik'.`,
    );
  const member = (specifier: ImportDeclaration['specifiers'][number]): string =>
    specifier.type === 'ImportSpecifier' && specifier.imported.type === 'Identifier'
      ? `.${specifier.imported.name}`
      : '';
  return specifiers
    .map((specifier) => `${specifier.local.name} = percik${member(specifier)};`)
    .join('');
}

function parsed(source: string): { code: string; body: (Statement | ModuleDeclaration)[] } {
  try {
    const { code: plain } = transform(source, {
      transforms: ['typescript'],
      disableESTransforms: true,
      keepUnusedImports: true,
    });
    const options = { ecmaVersion: 'latest', sourceType: 'module', locations: true } as const;
    const code = withWatchedOperands(plain, parse(plain, options));
    return { code, body: parse(code, options).body };
  } catch (error) {
    const place = (error as Error).message.replace(/ \((\d+):\d+\)$/, ', on line $1');
    throw syntaxError(`This cell is not valid TypeScript or JavaScript: ${place}.`);
  }
}

/** Top-level declarations become assignments to the scope, so that later cells see them and a cell can run twice. */
export function compileCell(source: string): CompiledCell {
  const { code, body } = parsed(source);
  const text = ({ start, end }: Node): string => code.slice(start, end);
  const [names, hoisted]: string[][] = [[], []];

  function rewritten(statement: Statement | ModuleDeclaration): string {
    switch (statement.type) {
      case 'VariableDeclaration':
        names.push(...statement.declarations.flatMap(({ id }) => namesIn(id)));
        return statement.declarations
          .map((each) => `(${text(each)}${each.init ? '' : ' = undefined'});`)
          .join('');
      case 'FunctionDeclaration':
        names.push(statement.id.name);
        hoisted.push(`${statement.id.name} = ${text(statement)};`);
        return '';
      case 'ClassDeclaration':
        names.push(statement.id.name);
        return `${statement.id.name} = ${text(statement)};`;
      case 'ImportDeclaration':
        names.push(...statement.specifiers.map(({ local }) => local.name));
        return imports(statement);
      case 'ExportNamedDeclaration':
        return statement.declaration ? rewritten(statement.declaration) : '';
      case 'ExportAllDeclaration':
      case 'ExportDefaultDeclaration':
        throw syntaxError('A cell exports nothing. Declare a variable, and later cells see it.');
      case 'ExpressionStatement':
        return `${statement === body.at(-1) ? 'return ' : ''}(${text(statement.expression)});`;
      default:
        return `${text(statement)};`;
    }
  }

  const statements = body.map(rewritten);
  const wrapped = `with (${SCOPE}) return (async () => { "use strict";\n${[...hoisted, ...statements].join('\n')}\n})();`;
  // eslint-disable-next-line no-new-func -- running the user's code is the purpose
  return { names, run: new Function(SCOPE, WATCHER, wrapped) as CompiledCell['run'] };
}
