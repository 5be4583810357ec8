import { expect, test } from 'vitest';
import { globMatcher, normalizePath } from '../../src/storage/paths.ts';
import { expectError } from '../support/expect.ts';

test.each([
  ['data//a/./b/../c.csv/', '/data/a/c.csv'],
  ['hdfs://localhost:9000/user/me', '/user/me'],
  ['/cafe\u0301', '/café'],
  ['/', '/'],
])('%s is %s', (path, expected) => expect(normalizePath(path)).toBe(expected));

test.each(['', '/../a', '/a\nb', 'https://example.org/a.csv', '/'.repeat(5000), 7])(
  'a bad path is refused (%#)',
  (path) => expectError(() => normalizePath(path), 'INVALID_PATH'),
);

test('globs', () => {
  const names = ['a.csv', 'ab.csv', 'b.tsv', 'a+csv', '[z-a]'];
  expect(names.filter(globMatcher('*.csv'))).toEqual(['a.csv', 'ab.csv']);
  expect(names.filter(globMatcher('?.{csv,t*}'))).toEqual(['a.csv', 'b.tsv']);
  expect(names.filter(globMatcher('[!a]*v'))).toEqual(['b.tsv']);
  expect(names.filter(globMatcher('[z-a]'))).toEqual(['[z-a]']);
});
