function parse(hash: string): { segments: string[]; params: Record<string, string> } {
  const [, path, query] = /^#?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return {
    segments: path.split('/').filter(Boolean),
    params: Object.fromEntries(new URLSearchParams(query)),
  };
}

export function hrefOf(path: string, params: Readonly<Record<string, string>> = {}): string {
  const query = Object.entries(params).map((pair) =>
    pair.map((text) => encodeURIComponent(text).replaceAll('%2F', '/')).join('='),
  );
  return `#${path}${query.length > 0 ? '?' : ''}${query.join('&')}`;
}

/** Where an app or a widget is: `#/page/topic?params`. */
export class Route {
  href = $state('');
  /** Counts the moves that the user has made, as opposed to `remember`. */
  visit = $state(0);
  readonly #current = $derived(parse(this.href));

  constructor(href: string) {
    this.href = href;
  }

  get page(): string | undefined {
    return this.#current.segments[0];
  }

  get topic(): string | undefined {
    return this.#current.segments[1];
  }

  get params(): Readonly<Record<string, string | undefined>> {
    return this.#current.params;
  }

  go(href: string): void {
    this.href = href;
    this.visit++;
  }

  /** Notes a page's state, with no new entry in the history. */
  remember(path: string, params: Readonly<Record<string, string>>): void {
    this.href = hrefOf(path, params);
  }
}

/** One that is the tab's own address. */
export class AddressRoute extends Route {
  /** The address as it was last seen or written. */
  #address = location.hash;

  constructor() {
    super(location.hash);
    addEventListener('hashchange', () => {
      this.#address = location.hash;
      super.go(location.hash);
    });
  }

  override go(href: string): void {
    location.hash = href;
  }

  override remember(path: string, params: Readonly<Record<string, string>>): void {
    // The user has followed a link whose event is still on its way, and that must not be undone.
    if (location.hash !== this.#address) return;
    super.remember(path, params);
    try {
      history.replaceState(null, '', this.href);
      this.#address = location.hash;
    } catch {
      // Some frames may not change their address, and Safari limits how often. The page goes on without.
    }
  }
}
