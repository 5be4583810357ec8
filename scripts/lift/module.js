// A TypeScript module, parsed alone, and what its names refer to.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

export function parseModule(path) {
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return { path, file, checker: ts.createProgram([path], options, host).getTypeChecker() };
}

/** The declaration that an identifier uses, if this module has it. */
export function declarationOf({ checker }, identifier) {
  const { parent } = identifier;
  const symbol = ts.isShorthandPropertyAssignment(parent)
    ? checker.getShorthandAssignmentValueSymbol(parent)
    : checker.getSymbolAtLocation(identifier);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** The declarations of all the values that a piece of code uses. Types are left out. */
export function declarationsUsedBy(module, node) {
  const found = new Set();
  (function visit(child) {
    if (ts.isTypeNode(child) && !ts.isExpressionWithTypeArguments(child)) return;
    if (ts.isIdentifier(child)) found.add(declarationOf(module, child));
    ts.forEachChild(child, visit);
  })(node);
  found.delete(undefined);
  return [...found];
}

/** The statement that declares this, if it stands at the top of its module. */
export function topStatementOf(declaration) {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return statement.parent && ts.isSourceFile(statement.parent) ? statement : undefined;
}

/** Where an import comes from, and its name there. */
export function originOf({ path }, specifier) {
  const from = specifier.parent.parent.parent.moduleSpecifier.text;
  return {
    path: from.startsWith('.') ? resolve(dirname(path), from) : from,
    name: (specifier.propertyName ?? specifier.name).text,
  };
}

export function exportNamed({ path, file, checker }, name) {
  const symbol = checker.getSymbolAtLocation(file).exports.get(name);
  if (symbol?.valueDeclaration) return symbol.valueDeclaration;
  throw new Error(`${path} does not declare ${name} itself. Import it from the file that does.`);
}
