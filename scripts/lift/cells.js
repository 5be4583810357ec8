// Cuts a job's function of steps into a notebook's cells. `src/jobs/steps.ts` has the rules.
import { format } from 'prettier';
import ts from 'typescript';
import { Helpers } from './helpers.js';
import { declarationOf, declarationsUsedBy, parseModule } from './module.js';

const STYLE = { parser: 'typescript', singleQuote: true, printWidth: 90 };

function stepsFunctionOf({ path, file }) {
  const found = file.statements.find(
    (statement) =>
      ts.isFunctionDeclaration(statement) &&
      statement.parameters[0]?.type?.getText().includes('StepContext'),
  );
  if (found) return found;
  throw new Error(`${path} has no function that takes a StepContext.`);
}

function proseOf({ file }, statement) {
  const comments = ts.getLeadingCommentRanges(file.text, statement.pos) ?? [];
  const range = comments.find(({ pos }) => file.text.startsWith('/**', pos));
  if (!range) return undefined;
  const lines = file.text.slice(range.pos + 3, range.end - 2).replace(/^\s*\* ?/gm, '\n');
  const paragraphs = lines.split(/\n\s*\n\s*\n/).map((text) => text.replace(/\s+/g, ' ').trim());
  return { paragraphs: paragraphs.filter(Boolean), end: range.end };
}

/** A step starts at each doc comment. The closing `return` is for the page alone. */
function stepsIn(module) {
  const steps = [];
  for (const statement of stepsFunctionOf(module).body.statements) {
    if (ts.isReturnStatement(statement)) break;
    const prose = proseOf(module, statement);
    if (prose) steps.push({ paragraphs: prose.paragraphs, start: prose.end, statements: [] });
    if (steps.length === 0)
      throw new Error(`The steps of ${module.path} must open with a doc comment.`);
    steps.at(-1).statements.push(statement);
  }
  return steps;
}

/** The code of a step, without what serves only the page: progress, Stop and freeing caches. */
function codeOf(module, { start, statements }) {
  const { text } = module.file;
  const context = stepsFunctionOf(module).parameters[0].name;
  const is = (node, name) =>
    ts.isIdentifier(node) && node.text === name && declarationOf(module, node)?.parent === context;
  const calls = (node, name) => ts.isCallExpression(node) && is(node.expression, name);
  const isOptions = (node) => is(node, 'quietly') || calls(node, 'progress');

  function withChildren(children, from, to) {
    let result = '';
    let done = from;
    for (const child of children) {
      result += text.slice(done, child.getStart()) + print(child);
      done = child.end;
    }
    return result + text.slice(done, to);
  }

  function print(node) {
    if (isOptions(node)) return '{}';
    if (is(node, 'keep')) return '(rows) => rows.cache()';
    if (calls(node, 'keep')) return `(${print(node.arguments[0])}).cache()`;
    if (calls(node, 'show')) {
      const shown = `(${print(node.arguments[0].body)})`;
      return node.parent === statements.at(-1) ? shown : `await display(${shown})`;
    }
    const children = [];
    ts.forEachChild(node, (child) => void children.push(child));
    const isMethod = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
    if (!isMethod || node.arguments.length === 0 || !isOptions(node.arguments.at(-1)))
      return withChildren(children, node.getStart(), node.end);
    const end = node.arguments.at(-2)?.end ?? node.arguments.pos;
    return `${withChildren(children.slice(0, -1), node.getStart(), end)})`;
  }

  return withChildren(statements, start, statements.at(-1).end);
}

export function sentencesOf(path, watch) {
  watch(path);
  return stepsIn(parseModule(path)).map(({ paragraphs }) => paragraphs[0]);
}

export async function liftCells(path, watch) {
  const helpers = new Helpers(watch);
  const module = helpers.moduleAt(path);
  const { body, parameters } = stepsFunctionOf(module);
  const tidy = async (code) => (await format(code, STYLE)).trim();
  const inputs = new Set();
  const steps = [];
  for (const step of stepsIn(module)) {
    for (const used of step.statements.flatMap((each) => declarationsUsedBy(module, each))) {
      if (used.parent === parameters[0].name) inputs.add(used.name.text);
      const statement = ts.findAncestor(used, ts.isStatement);
      const isLocal = ts.findAncestor(used, ts.isFunctionLike) === body.parent;
      const isVariable = ts.isVariableDeclaration(used) || ts.isBindingElement(used);
      if (isVariable && isLocal && statement?.parent === body)
        helpers.claim(used.name.getText(), 'the steps');
    }
    const needed = step.statements.flatMap((each) => helpers.neededBy(module, each));
    steps.push({
      prose: step.paragraphs.join('\n\n'),
      helpers: await tidy(needed.join('\n\n')),
      code: await tidy(codeOf(module, step)),
    });
  }
  return { inputs: [...inputs], steps };
}
