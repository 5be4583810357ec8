import { expect, test } from 'vitest';
import { definitionOf } from '../../src/engine/expressions/definitions.ts';
import { defineProgram, programs } from '../../src/engine/runtime/program.ts';
import { Registry } from '../../src/engine/runtime/registry.ts';
import { defineStep, steps } from '../../src/engine/runtime/step.ts';
import { functions } from '../../src/index.ts';
import { install } from '../../src/workers/install.ts';
import '../../src/workers/late.ts';

install();

const sources = import.meta.glob<string>('../../src/{engine,ml,ops}/**/*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The names that `pattern` finds in the source, and that `lookUp` does not know. */
function unlisted(pattern: RegExp, lookUp: (name: string) => unknown) {
  const names = Object.values(sources).flatMap((text) =>
    [...text.matchAll(pattern)].map(([, name]) => name),
  );
  expect(names.length).toBeGreaterThan(0);
  return names.filter((name) => {
    try {
      return !lookUp(name);
    } catch {
      return true;
    }
  });
}

test('every step is in the nearest steps.ts or list.ts', () => {
  expect(unlisted(/defineStep\(\s*'(.+?)'/g, (name) => steps.get(name))).toEqual([]);
});

test('every program is in the nearest list.ts', () => {
  expect(unlisted(/defineProgram\(\s*'(.+?)'/g, (name) => programs.get(name))).toEqual([]);
});

test('every kernel is in ml/kernels.ts', () => {
  expect(unlisted(/= define(?:Kernel|Scorer)<[^(]*\(\s*'(.+?)'/g, definitionOf)).toEqual([]);
});

test("every function is in the family at its file's end, and that in functions/list.ts", () => {
  expect(unlisted(/(?:define\(|: Definition = )\{\s*name: '(.+?)'/g, definitionOf)).toEqual([]);
  for (const call of Object.values(functions))
    if ('definition' in call) expect(definitionOf(call.definition['name'])).toBe(call.definition);
});

test('defining installs nothing, and the first use says what is missing', () => {
  defineStep('forgotten', () => null);
  defineProgram('forgotten', async () => null);
  expect(() => steps.get('forgotten')).toThrow(/step "forgotten" is not installed: add it to/);
  expect(() => programs.get('forgotten')).toThrow(/program "forgotten" is not installed/);
});

test('an entry may be installed again, but two may not share a name', () => {
  const registry = new Registry('step', 'a list');
  const entry = { name: 'sort' };
  registry.install([entry, entry]);
  expect(registry.get('sort')).toBe(entry);
  expect(() => registry.install([{ name: 'sort' }])).toThrow(/defined twice/);
});
