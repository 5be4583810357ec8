/** False for the single file, which has no address to share. */
export const isHosted =
  import.meta.env.MODE !== 'single-file' && /^https?:$/.test(location.protocol);

export function siteUrl(path: string): string {
  return new URL(path, location.origin + location.pathname).href;
}
