import { expect, test } from 'vitest';
import { refuseMissingMembers } from '../../src/common/missing-members.ts';
import { membersOf } from '../../src/notebook/members.ts';

class Frame {
  count() {
    return 1;
  }
}
refuseMissingMembers(Frame, 'Frame', [{ names: ['observe', 'count'], instead: 'Use agg().' }]);

test('a missing member is named, and one that is there is left alone', () => {
  expect(() => new Frame()['observe']).toThrow('Percik does not have Frame.observe. Use agg().');
  expect(new Frame().count()).toBe(1);
});

test('completion does not offer it', () => {
  expect(membersOf(new Frame())).toEqual(['count']);
});
