import { expect, test, vi } from 'vitest';
import { AddressRoute } from '../../src/ui/shell/route.svelte.ts';

test('a page that notes its state does not undo a link that was just followed', async () => {
  const route = new AddressRoute();
  route.remember('/notebook', { path: '/first' });
  expect(location.hash).toBe('#/notebook?path=/first');
  location.hash = '#/notebook?path=/clicked';
  route.remember('/notebook', { path: '/loaded late' });
  await vi.waitFor(() => expect(route.params.path).toBe('/clicked'));
  route.remember('/notebook', { path: '/renamed' });
  expect(location.hash).toBe('#/notebook?path=/renamed');
});
