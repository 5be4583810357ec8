import { afterEach, expect, test, vi } from 'vitest';
import { QueryMemory } from '../../src/ui/data/query-memory.svelte.ts';

const HISTORY = 'percik-sql-history default';

function useStorage(name, entries = []) {
  const items = new Map(entries);
  vi.stubGlobal(name, {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  });
  return items;
}

function openTab(workspace = 'default') {
  useStorage('sessionStorage');
  return new QueryMemory(workspace);
}

const textsOf = ({ history }) => history.map(({ text }) => text).sort();

afterEach(() => vi.unstubAllGlobals());

test("tabs add to a history of version 1, and a widget's workspace has its own", () => {
  useStorage('localStorage', [[HISTORY, '{"version":1,"queries":[{"text":"SELECT 0","time":1}]}']]);
  const first = openTab();
  const second = openTab();
  expect(second.text).toBe('SELECT 0');
  first.keepRun('SELECT 1');
  second.keepRun('SELECT 2');
  second.keepRun('SELECT 1');
  expect(textsOf(openTab())).toEqual(['SELECT 0', 'SELECT 1', 'SELECT 2']);
  expect(textsOf(openTab('widget lab'))).toEqual([]);
});

test('a newer record is left as it is, and a broken one is replaced', () => {
  const stored = useStorage('localStorage', [[HISTORY, '{"version":2}']]);
  const memory = openTab();
  memory.keepRun('SELECT 1');
  expect(stored.get(HISTORY)).toBe('{"version":2}');
  expect(memory.isStored).toBe(false);
  expect(textsOf(memory)).toEqual(['SELECT 1']);

  stored.set(HISTORY, '{"vers');
  openTab().keepRun('SELECT 2');
  expect(textsOf(openTab())).toEqual(['SELECT 2']);
});
