// The same preparation is often applied to several tables. Its columns are then written once.
import { childrenOf, list, step, unary } from './code.ts';
import type { Code, Step } from './code.ts';

type Call = Extract<Code, { kind: 'call' }>;

/** Fewer names and constants than this are easier to read twice than to look up. */
const LEAST_WORDS = 24;

function callsIn(roots: readonly Code[], name: string): Call[] {
  const all = new Set(roots);
  for (const code of all)
    if (typeof code !== 'string') for (const child of childrenOf(code)) all.add(child);
  return [...all].filter(
    (code): code is Call =>
      typeof code !== 'string' &&
      code.kind === 'call' &&
      typeof code.of !== 'string' &&
      code.of.kind === 'member' &&
      code.of.name === name,
  );
}

/** Equal for equal code. A step is equal only to itself. */
function wordsOf(code: Code): (string | Step)[] {
  if (typeof code === 'string' || code.kind === 'step') return [code];
  const marks = Object.values(code).filter((part) => typeof part === 'string');
  return [`${marks} of ${childrenOf(code).length}`, ...childrenOf(code).flatMap(wordsOf)];
}

/** Where calls begin with all the arguments of another, `shared` stands for those. */
function share(calls: readonly Call[], shared: (args: readonly Code[]) => Code): void {
  const waiting = new Map(
    calls
      .toSorted((a, b) => a.args.length - b.args.length)
      .map((call) => [call, call.args.flatMap(wordsOf)]),
  );
  for (const [{ args }, words] of waiting) {
    if (words.length < LEAST_WORDS) continue;
    const alike = [...waiting].filter(([, own]) => words.every((word, i) => word === own[i]));
    if (alike.length < 2) continue;
    const standIn = shared(args);
    for (const [call] of alike) {
      Object.assign(call, { args: [standIn, ...call.args.slice(args.length)] });
      waiting.delete(call);
    }
  }
}

export function shareRepeatedColumns(roots: readonly Code[]): void {
  share(callsIn(roots, 'select'), (args) =>
    unary('*', step('columns', list(args), { isNamed: true })),
  );
  share(callsIn(roots, 'withColumns'), ([columns]) => step('new columns', columns));
}
