import { expect, onTestFinished, test } from 'vitest';
import { Link, serve } from '../../src/workers/link.ts';
import { expectError } from '../support/expect.ts';

/** A port on which a message that holds `poison` arrives as one that cannot be read. */
function garbling(port, poison) {
  const events = new EventTarget();
  port.addEventListener('message', ({ data }) => {
    const isUnreadable = poison && JSON.stringify(data).includes(poison);
    events.dispatchEvent(
      isUnreadable ? new Event('messageerror') : new MessageEvent('message', { data }),
    );
  });
  port.start();
  return Object.assign(events, { postMessage: port.postMessage.bind(port) });
}

function connect(api, { request = '', answer = '' } = {}) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  serve(api, garbling(port2, request));
  return new Link(garbling(port1, answer));
}

test('a graph of any depth crosses both ways, and what was shared stays shared', async () => {
  let graph = { leaf: true };
  for (let i = 0; i < 20_000; i++) graph = { inputs: [graph, graph] };
  let node = await connect({ echo: (value) => value }).call('echo', graph);
  let depth = 0;
  for (; node.inputs && node.inputs[0] === node.inputs[1]; depth++) node = node.inputs[0];
  expect([depth, node]).toEqual([20_000, { leaf: true }]);
});

test('a value that holds itself crosses', async () => {
  const ring = { items: new Map() };
  ring.items.set('self', ring);
  const copy = await connect({ echo: (value) => value }).call('echo', ring);
  expect(copy.items.get('self')).toBe(copy);
});

test('an argument or an answer that cannot be cloned fails its call', async () => {
  const link = connect({ answer: () => () => 1 });
  await expectError(() => link.call('answer', () => 1), 'INVALID_ARGUMENT', /cannot cross/);
  await expectError(() => link.call('answer'), 'INVALID_ARGUMENT', /cannot cross/);
});

test('notices keep their place among calls, and one that fails does no harm', async () => {
  const heard = [];
  const link = connect({ hear: (word) => heard.push(word), fail: () => JSON.parse('') });
  link.send('hear', 'first');
  const call = link.call('hear', 'second');
  link.send('fail');
  link.send('hear', () => 'cannot be cloned');
  link.send('hear', 'third');
  await Promise.all([call, link.call('hear', 'last')]);
  expect(heard).toEqual(['first', 'second', 'third', 'last']);
});

test.each(['request', 'answer'])('an unreadable %s fails its call, and no other', async (side) => {
  let finish;
  const api = { echo: (value) => value, slow: () => new Promise((resolve) => (finish = resolve)) };
  const link = connect(api, { [side]: 'garbled' });
  const slow = link.call('slow');
  const lost = link.call('echo', 'garbled');
  const later = link.call('echo', 'later');
  await expectError(() => lost, 'LIMIT_EXCEEDED', /could not be read/);
  finish('slow');
  expect(await Promise.all([slow, later])).toEqual(['slow', 'later']);
});
