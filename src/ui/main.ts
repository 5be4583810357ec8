import { mount } from 'svelte';
import './app.css';
import App from './App.svelte';
import { dropDoublePresses } from './shell/double-presses.ts';
import { submitFormsInFrames } from './shell/forms.ts';
import { Host } from './shell/host.ts';
import { Offline } from './shell/offline.svelte.ts';
import { AddressRoute } from './shell/route.svelte.ts';

const offline = new Offline();
const host = new Host(new AddressRoute(), {
  tell: (event) => event === 'result' && offline.keepCopy(),
});

dropDoublePresses(document.body);
submitFormsInFrames(document.body);
mount(App, { target: document.body, props: { offline }, context: host.context });
