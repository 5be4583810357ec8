// <percik-lab>: one page of the app, with a cluster of its own, in anyone's document.
import { mount, unmount } from 'svelte';
import { Percik } from '../../index.ts';
import type { PercikError } from '../../index.ts';
import '../app.css';
import { dropDoublePresses } from '../shell/double-presses.ts';
import { submitFormsInFrames } from '../shell/forms.ts';
import { Host } from '../shell/host.ts';
import { Route } from '../shell/route.svelte.ts';
import { ATTRIBUTES, firstPage, hiddenParts, startOptions } from './attributes.ts';
import type { Attributes } from './attributes.ts';
import Lab from './Lab.svelte';
import './widget.css';

/** All the styles, which the build puts in. */
declare const PERCIK_STYLES: string;

// A constructed sheet needs no leave from a Content Security Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(PERCIK_STYLES);

class PercikLab extends HTMLElement {
  static readonly observedAttributes = [...ATTRIBUTES, 'theme'];

  readonly #lab = Object.assign(document.createElement('div'), { className: 'lab' });
  /** What it was started with. */
  #started: string | undefined;
  #endings: (() => unknown)[] = [];
  #settling: Promise<void> = Promise.resolve();

  constructor() {
    super();
    const outer = Object.assign(document.createElement('div'), { className: 'outer' });
    const root = this.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    root.appendChild(outer).append(this.#lab);
    dropDoublePresses(outer);
    submitFormsInFrames(outer);
  }

  connectedCallback(): void {
    this.#changed();
  }

  disconnectedCallback(): void {
    this.#changed();
  }

  attributeChangedCallback(): void {
    this.#lab.dataset.theme = this.getAttribute('theme') ?? '';
    this.#changed();
  }

  /** It acts a moment later, so that a move within the page, or several changes at once, cost one start at most. */
  #changed(): void {
    this.#settling = this.#settling.then(() => this.#settle()).catch(reportError);
  }

  async #settle(): Promise<void> {
    const given = [...ATTRIBUTES, 'id'].flatMap((name) =>
      this.hasAttribute(name) ? [[name, this.getAttribute(name)]] : [],
    );
    const wanted = this.isConnected ? JSON.stringify(given) : undefined;
    if (wanted === this.#started) return;
    await this.#stop();
    this.#started = wanted;
    if (!wanted) return;
    try {
      this.#say('status', 'Starting the cluster…');
      await this.#start(Object.fromEntries(given));
    } catch (error) {
      await this.#stop();
      const { message } = error as PercikError;
      this.#say('alert', message);
      this.#tell('error', { message });
    }
  }

  async #start(attributes: Attributes): Promise<void> {
    const hidden = hiddenParts(attributes);
    const options = startOptions(attributes);
    const spark = await Percik.start(options);
    this.#endings.push(() => spark.stop());
    const host = new Host(new Route(await firstPage(spark, attributes)), {
      isEmbedded: true,
      workspace: options.name,
      root: this.#lab,
      hidden,
      runsAtOnce: 'autorun' in attributes,
      // A copy, so that the page's scripts cannot change what the widget shows.
      tell: (event, detail) => this.#tell(event, structuredClone(detail)),
    });
    this.#lab.replaceChildren();
    const lab = mount(Lab, { target: this.#lab, props: { spark }, context: host.context });
    this.#endings.push(
      () => host.end(),
      () => unmount(lab),
    );
    this.#tell('ready', { persistent: spark.persistent });
  }

  async #stop(): Promise<void> {
    for (const end of this.#endings.splice(0).reverse()) await end();
  }

  #say(role: string, textContent: string): void {
    this.#lab.replaceChildren(Object.assign(document.createElement('p'), { role, textContent }));
  }

  #tell(event: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(`percik-${event}`, { detail, bubbles: true }));
  }
}

if (!customElements.get('percik-lab')) customElements.define('percik-lab', PercikLab);
