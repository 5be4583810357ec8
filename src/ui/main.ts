import { mount } from 'svelte';
import './app.css';
import App from './App.svelte';
import { submitFormsInFrames } from './shell/forms.ts';
import { Host } from './shell/host.ts';
import { Offline } from './shell/offline.svelte.ts';
import { AddressRoute } from './shell/route.svelte.ts';

const offline = new Offline();
const host = new Host(new AddressRoute(), {
  tell: (event) => event === 'result' && offline.keepCopy(),
});

submitFormsInFrames(document.body);
mount(App, { target: document.body, props: { offline }, context: host.context });
