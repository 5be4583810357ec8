import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import {
  completionPath,
  localCompletionSource,
  typescriptLanguage,
} from '@codemirror/lang-javascript';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import type { Percik } from '../../index.ts';
import { suggestions } from './suggestions.ts';

export interface Knowledge {
  columns(): readonly string[];
  /** Of the live value that a path of names leads to, or of whatever a call is likely to give. */
  members(path: readonly string[] | 'chained'): Promise<readonly string[]>;
}

const WORD = /^[\p{L}\d_$]*$/u;

export function typescript(spark: Percik, { columns, members }: Knowledge): Extension {
  const functions = new Map(spark.catalog.listFunctions().map((each) => [each.name, each]));

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const { name, from } = syntaxTree(context.state).resolveInner(context.pos, -1);
    if (name === 'String') {
      const options = columns().map((label) => ({
        label,
        apply: label.replace(/['"\\]/g, '\\$&'),
      }));
      return { from: from + 1, options };
    }
    const chained = context.matchBefore(/(?:\)|^)\s*\.[\w$]*/);
    const found = completionPath(context);
    if (
      name.endsWith('Comment') ||
      (!chained && (!found || (!found.name && !found.path.length && !context.explicit)))
    )
      return null;
    const path = chained || !found ? 'chained' : found.path;
    const typed = context.matchBefore(/[\w$]*/)?.text ?? '';
    const options = (await members(path)).map((label) => {
      const known = String(path) === 'F' ? functions.get(label) : undefined;
      return { label, detail: known?.signature.slice(label.length), info: known?.description };
    });
    return { from: context.pos - typed.length, options, validFor: WORD };
  }

  const locals = (context: CompletionContext): CompletionResult | null =>
    context.matchBefore(/\.[\w$]*/) ? null : localCompletionSource(context);
  return [typescriptLanguage, suggestions([complete, locals])];
}
