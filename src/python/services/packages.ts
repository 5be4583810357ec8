import type { Link } from '../../workers/link.ts';
import type { Archive, PackageAnswer, PackageRequest } from '../packages/source.ts';
import type { ProviderCalls } from '../provider.ts';

/** The page's answer, with bytes where it had Blobs. */
type Loaded =
  | Exclude<PackageAnswer, { kind: 'found' }>
  | { kind: 'found'; archives: (Omit<Archive, 'content'> & { content: Uint8Array })[] };

interface PackageService {
  load(module: string, installed: string[], mayAsk: boolean): Loaded | Promise<Loaded | void>;
}

async function fromPage(provider: Link<ProviderCalls>, request: PackageRequest): Promise<Loaded> {
  const answer = await provider.call('packagesFor', request);
  if (answer.kind !== 'found') return answer;
  const archives = answer.archives.map(async (archive) => ({
    ...archive,
    content: new Uint8Array(await archive.content.arrayBuffer()),
  }));
  return { kind: 'found', archives: await Promise.all(archives) };
}

export function driverPackages(provider: Link<ProviderCalls>): PackageService {
  return {
    load: (module, installed, mayAsk) =>
      fromPage(provider, { module, installed, asks: mayAsk ? 'always' : 'never' }),
  };
}

/**
 * An executor's task is suspended until the answer has come, and then finds it here. That a package is
 * missing is remembered until the page gets a new one, when `onNewPackages` is called.
 */
export function executorPackages(
  provider: Link<ProviderCalls>,
  onNewPackages: () => void,
): PackageService {
  const answers = new Map<string, Loaded>();

  async function followPage(): Promise<void> {
    for (;;) {
      await provider.call('nextPackages');
      for (const [key, { kind }] of answers) if (kind !== 'found') answers.delete(key);
      onNewPackages();
    }
  }

  followPage().catch(() => undefined);
  return {
    load(module, installed, mayAsk) {
      const asks = mayAsk ? 'once' : 'never';
      const key = `${asks} ${module}`;
      const answer = answers.get(key);
      // Python installs these now, so their bytes need not be kept.
      if (answer?.kind === 'found') answers.delete(key);
      if (answer) return answer;
      const loading = fromPage(provider, { module, installed, asks });
      return loading.then((loaded) => void answers.set(key, loaded));
    },
  };
}
