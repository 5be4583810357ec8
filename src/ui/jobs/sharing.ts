import { isSample, nameOf } from '../data/workspace.ts';
import { hrefOf } from '../shell/route.svelte.ts';
import { siteUrl } from '../shell/site.ts';
import type { JobState } from './job-state.svelte.ts';

/** It names a table only if that is a sample, which whoever follows it has too. */
export function linkTo({ view, params: { data, ...settings } }: JobState): string {
  return siteUrl(hrefOf(`/jobs/${view.job.id}`, isSample(data) ? { data, ...settings } : settings));
}

function attribute(name: string, value: string): string {
  return ` ${name}='${value.replace(/[&'<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}'`;
}

/** For a table of the user's own, `src` is a file of that name beside their page. */
export function embedCodeOf({ view, data, settings }: JobState): string {
  const attributes = [
    attribute('job', view.job.id),
    isSample(data)
      ? attribute('sample', nameOf(data))
      : attribute('src', encodeURIComponent(nameOf(data))),
    attribute('settings', JSON.stringify(settings)),
  ];
  return `<script defer${attribute('src', siteUrl('widget/percik-lab.js'))}></script>\n<percik-lab${attributes.join('')}></percik-lab>\n`;
}
