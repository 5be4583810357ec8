import { childrenOf, method } from './code.ts';
import type { Code, Step } from './code.ts';
import { layOut } from './layout.ts';
import { cutLongChains, partsWithin } from './long-chains.ts';
import { shareRepeatedColumns } from './repeats.ts';
import type { Variables } from './variables.ts';

export interface Statements {
  /** Each step that needs a name, after those that it reads. */
  readonly steps: readonly string[];
  readonly endings: readonly string[];
  /** Every name and constant in them. */
  readonly words: ReadonlySet<string>;
}

interface Use {
  count: number;
  isArgument: boolean;
}

/** Steps come in an order in which they can be computed. */
function survey(roots: readonly Code[]): { uses: Map<Step, Use>; words: Set<string> } {
  const parts = partsWithin(roots);
  const uses = new Map<Step, Use>();
  for (const code of parts)
    if (typeof code !== 'string' && code.kind === 'step')
      uses.set(code, { count: 0, isArgument: false });
  // Code that is not a step is written out wherever it is used, so what it holds counts each time.
  const visit = (code: Code, isArgument: boolean): void => {
    if (typeof code === 'string') return;
    if (code.kind !== 'step')
      return childrenOf(code).forEach((child, i) => visit(child, !('of' in code) || i > 0));
    const use = uses.get(code) as Use;
    use.count++;
    use.isArgument ||= isArgument;
  };
  for (const root of roots) visit(root, false);
  for (const step of uses.keys()) visit(step.code, false);
  return { uses, words: new Set(parts.filter((code) => typeof code === 'string')) };
}

/** Writes `endings`, and before them the steps that they need. */
export function writeStatements(
  endings: readonly Code[],
  variables: Variables,
  cachesShared: boolean,
): Statements {
  cutLongChains(endings);
  shareRepeatedColumns(endings);
  const { uses, words } = survey(endings);
  const isCached = (step: Step): boolean =>
    step.caching === 'always' ||
    (step.caching === 'shared' && cachesShared && (uses.get(step)?.count ?? 0) > 1);
  const parts = new Set([...uses.keys()].flatMap((step) => step.parts ?? []));
  const named = [...uses]
    .filter(
      ([step, { count, isArgument }]) =>
        !step.parts &&
        (step.isNamed || count > 1 || isArgument || parts.has(step) || isCached(step)),
    )
    .map(([step]) => step);
  // Names that the user chose come first, and so get no number.
  const names = new Map(
    named
      .toSorted((a, b) => Number(!a.isNamed) - Number(!b.isNamed))
      .map((step) => [step, variables.take(step.hint)]),
  );
  const nameOf = (step: Step): string | undefined => names.get(step);
  const steps = [...uses.keys()].flatMap((step) => {
    if (step.parts) {
      const targets = step.parts.map((part) => nameOf(part) ?? '_');
      const opening = `${targets.join(', ')}${targets.length === 1 ? ',' : ''} = `;
      const cached = step.parts.filter((part) => names.has(part) && isCached(part));
      return [
        layOut(opening, step.code, nameOf),
        ...cached.map((part) => `${nameOf(part)}.cache()`),
      ].join('\n');
    }
    if (!names.has(step) || parts.has(step)) return [];
    const code = isCached(step) ? method(step.code, 'cache') : step.code;
    return layOut(`${nameOf(step)} = `, code, nameOf);
  });
  return { steps, words, endings: endings.map((code) => layOut('', code, nameOf)) };
}
