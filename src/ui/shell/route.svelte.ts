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

/** Where the app is: `#/page/topic?params`. */
class Route {
  #current = $state.raw(parse(location.hash));
  /** Counts the moves that the user has made, as opposed to `remember`. */
  visit = $state(0);

  constructor() {
    addEventListener('hashchange', () => {
      this.#current = parse(location.hash);
      this.visit++;
    });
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

  /** Puts a page's state in the address, with no new entry in the history. */
  remember(path: string, params: Readonly<Record<string, string>>): void {
    history.replaceState(null, '', hrefOf(path, params));
    this.#current = parse(location.hash);
  }
}

export const route = new Route();
